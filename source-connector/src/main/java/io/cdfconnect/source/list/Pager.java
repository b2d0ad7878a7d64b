package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.source.feed.PageSize;

/**
 * Reads pages that are as full as memory allows. An event may be 200 KB and a row 5 MiB, so a limit
 * on items alone bounds nothing: it follows the size of the items last seen. Safe for any thread.
 */
final class Pager<T> {
  private static final int SAMPLE = 25;

  private final Listing<T> listing;
  private final PageSize pageSize;
  private final long pageBytes;
  private volatile long itemsThatFit = SAMPLE;

  Pager(Listing<T> listing, PageSize pageSize, long pageBytes) {
    this.listing = listing;
    this.pageSize = pageSize;
    this.pageBytes = pageBytes;
  }

  /** A window's first page is small, since its items may be far larger than the last window's. */
  ListPage<T> sample(Strand strand) {
    itemsThatFit = Math.min(itemsThatFit, SAMPLE);
    return read(strand);
  }

  ListPage<T> read(Strand strand) {
    ListPage<T> page =
        pageSize.read(limit -> listing.read(strand, (int) Math.min(limit, itemsThatFit)));
    if (!page.items().isEmpty()) {
      itemsThatFit = Math.max(1, pageBytes * page.items().size() / page.bytes());
    }
    return page;
  }

  long pageBytes() {
    return pageBytes;
  }
}
