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

  ListPager(Listing<T> listing, PageSizer pageSizer, long pageBytes) {
    this.listing = listing;
    this.pageSizer = pageSizer;
    this.pageBytes = pageBytes;
  }

  /** A window's first page is small, since its items may be far larger than the last window's. */
  ListPage<T> sample(ListSplit split) {
    pageSizer.capAt(SAMPLE);
    return read(split);
  }

  ListPage<T> read(ListSplit split) {
    ListPage<T> page = pageSizer.read(limit -> listing.read(split, limit));
    pageSizer.fit(page.items().size(), page.bytes(), pageBytes);
    return page;
  }

  long pageBytes() {
    return pageBytes;
  }
}
