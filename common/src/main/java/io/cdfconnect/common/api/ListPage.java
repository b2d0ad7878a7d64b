package io.cdfconnect.common.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of items from a list endpoint.
 *
 * @param nextCursor null on the last page; a short or empty page may still have one
 * @param bytes the size of the reply
 */
public record ListPage<T>(List<T> items, @Nullable String nextCursor, long bytes) {

  public ListPage {
    nextCursor = nextCursor == null || nextCursor.isEmpty() ? null : nextCursor;
  }

  /** The same page with its items in another form. */
  public <U> ListPage<U> withItems(List<U> others) {
    return new ListPage<>(others, nextCursor, bytes);
  }
}
