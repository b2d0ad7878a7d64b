/** CDF's data modelling vocabulary: ids, view and container definitions, and property types. */
@NullMarked
package io.cdfconnect.common.model;

import org.jspecify.annotations.NullMarked;
