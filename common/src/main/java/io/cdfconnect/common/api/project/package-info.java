/** The APIs about a project as a whole: access, data sets and extraction pipelines. */
@NullMarked
package io.cdfconnect.common.api.project;

import org.jspecify.annotations.NullMarked;
