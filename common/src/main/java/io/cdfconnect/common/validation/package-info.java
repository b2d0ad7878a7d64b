/** The staged check of a connector's config: fields, combinations, then CDF itself. */
@NullMarked
package io.cdfconnect.common.validation;

import org.jspecify.annotations.NullMarked;
