/** The schema of data models: spaces, containers, views and property types. */
@NullMarked
package io.cdfconnect.emulator.models;

import org.jspecify.annotations.NullMarked;
