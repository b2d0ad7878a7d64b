package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.source.feed.PageSizer;

/**
 * Reads the pages of a listing, with as many items as fit in its memory budget. An event can be 200
 * KB and a row 5 MiB, so the limit follows the size of the items last seen. Any thread may call it.
 */
final class ListPager<T> {
  private static final int SAMPLE = 25;

  private final Listing<T> listing;
  private final PageSizer pageSizer;
  private final long pageBytes;
  private volatile long itemsThatFit = SAMPLE;

  ListPager(Listing<T> listing, PageSizer pageSizer, long pageBytes) {
    this.listing = listing;
    this.pageSizer = pageSizer;
    this.pageBytes = pageBytes;
  }

  /** A window's first page is small, since its items may be far larger than the last window's. */
  ListPage<T> sample(ListSplit split) {
    itemsThatFit = Math.min(itemsThatFit, SAMPLE);
    return read(split);
  }

  ListPage<T> read(ListSplit split) {
    ListPage<T> page =
        pageSizer.read(limit -> listing.read(split, (int) Math.min(limit, itemsThatFit)));
    if (!page.items().isEmpty()) {
      itemsThatFit = Math.max(1, pageBytes * page.items().size() / page.bytes());
    }
    return page;
  }

  long pageBytes() {
    return pageBytes;
  }
}
