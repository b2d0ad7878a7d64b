/** Templates such as <code>${topic}.${item.tag}</code>, which pick values from an item. */
@NullMarked
package io.cdfconnect.sink.mapping.template;

import org.jspecify.annotations.NullMarked;
