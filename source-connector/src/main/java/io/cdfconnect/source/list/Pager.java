package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.source.feed.PageSize;

/**
 * Reads pages that are as full as memory allows. An event may be 200 KB and a row 5 MiB, so a limit
 * on items alone bounds nothing: it follows the size of the items last seen. Safe for any thread.
 */
final class Pager {
  /** Until something is known of the items' size. */
  private static final int FIRST_LIMIT = 100;

  private final Listing listing;
  private final PageSize pageSize;
  private final long pageBytes;
  private volatile long itemsThatFit = FIRST_LIMIT;

  Pager(Listing listing, PageSize pageSize, long pageBytes) {
    this.listing = listing;
    this.pageSize = pageSize;
    this.pageBytes = pageBytes;
  }

  ListPage<Entry> read(Strand strand) {
    ListPage<Entry> page =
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
