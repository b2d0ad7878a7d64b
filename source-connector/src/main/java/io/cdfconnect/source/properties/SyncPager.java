package io.cdfconnect.source.properties;

import io.cdfconnect.common.api.models.SyncPage;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.PageSizer;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the pages of an instances or records sync, at a size that CDF can deliver. CDF caps a reply
 * of records at 10 MB, so pages are sized by their bytes as well as by their timeouts.
 */
public final class SyncPager {
  private static final Logger log = LoggerFactory.getLogger(SyncPager.class);

  /** The size of the items is unknown at first. Cognite advises against pages below this. */
  private static final int FIRST_PAGE = 100;

  /** Leaves room below CDF's cap for items that are twice as large as the last page's. */
  private static final long TARGET_BYTES = 4_000_000;

  private final String resource;
  private final PageSizer sizer;

  /** The advice is logged when even a page of one item times out. */
  public SyncPager(FeedContext context, String resource, int largest, String advice) {
    this.resource = resource;
    sizer = new PageSizer(context, resource, largest, advice);
    sizer.capAt(FIRST_PAGE);
  }

  public SyncPage read(IntFunction<SyncPage> call) {
    return read(call, Integer.MAX_VALUE);
  }

  /** Throws the last of so many timeouts, or a refusal that a smaller page does not cure. */
  public SyncPage read(IntFunction<SyncPage> call, int maxTimeouts) {
    while (true) {
      try {
        SyncPage page = sizer.read(call, maxTimeouts);
        sizer.fit(page.items().size(), page.bytes(), TARGET_BYTES);
        return page;
      } catch (RefusedException e) {
        if (!mayBeForItsSize(e.error()) || !sizer.shrink()) {
          sizer.reset();
          throw e;
        }
        log.info("CDF refused a page of {}; asking for half: {}", resource, e.error());
      }
    }
  }

  /** CDF does not document how it refuses a reply that is too large, so no wording is assumed. */
  private static boolean mayBeForItsSize(CdfError error) {
    return Set.of(400, 413, 422).contains(error.status())
        && !error.message().toLowerCase(Locale.ROOT).contains("cursor");
  }
}
