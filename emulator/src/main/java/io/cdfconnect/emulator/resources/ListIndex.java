package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Spliterators;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Finds resources by id and by time of last update, so that no page needs a full scan or sort. */
public final class ListIndex {
  private static final byte[] NOTHING = new byte[0];
  private static final Comparator<Resource> BY_ID = Comparator.comparingLong(Resource::id);

  /** Up to this many are sorted for a page; in a larger window a scan soon fills the page. */
  private static final int SMALL_WINDOW = 10_000;

  /** A range of update times, inclusive at both ends. */
  public record Window(long min, long max) {
    public static final Window ALL = new Window(Long.MIN_VALUE, Long.MAX_VALUE);

    boolean holds(Resource resource) {
      return resource.updated() >= min && resource.updated() <= max;
    }
  }

  private final NavigableSet<Resource> byId = new TreeSet<>(BY_ID);
  private final NavigableSet<Resource> byTime =
      new TreeSet<>(Comparator.comparingLong(Resource::updated).thenComparing(BY_ID));

  public void put(Resource resource) {
    remove(resource.id());
    byId.add(resource);
    byTime.add(resource);
  }

  public void remove(long id) {
    Resource old = byId.ceiling(position(0, id));
    if (old != null && old.id() == id) {
      byId.remove(old);
      byTime.remove(old);
    }
  }

  /** A stand-in for the resource that a page ended with. */
  public static Resource position(long updated, long id) {
    return new Resource(id, updated, NOTHING);
  }

  /** The window in order of update, after a position. */
  public Iterator<Resource> sorted(Window window, boolean descending, @Nullable Resource after) {
    if (window.min() > window.max()) {
      return Collections.emptyIterator();
    }
    NavigableSet<Resource> range =
        byTime.subSet(
            position(window.min(), Long.MIN_VALUE),
            true,
            position(window.max(), Long.MAX_VALUE),
            true);
    NavigableSet<Resource> ordered = descending ? range.descendingSet() : range;
    if (after != null && !window.holds(after)) {
      throw badRequest("Invalid cursor provided.");
    }
    return (after == null ? ordered : ordered.tailSet(after, false)).iterator();
  }

  /** The window in order of id, which has nothing to do with time, after an id. */
  public Iterator<Resource> unsorted(Window window, long afterId) {
    List<Resource> few = next(sorted(window, false, null), resource -> true, SMALL_WINDOW);
    if (few.size() < SMALL_WINDOW) {
      return few.stream().filter(resource -> resource.id() > afterId).sorted(BY_ID).iterator();
    }
    // An iterator, since a stream over part of a tree counts that part first.
    Iterator<Resource> rest = byId.tailSet(position(0, afterId), false).iterator();
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rest, 0), false)
        .filter(window::holds)
        .iterator();
  }

  /** Takes up to {@code size} matching resources. */
  public static List<Resource> next(Iterator<Resource> from, Predicate<Resource> filter, int size) {
    List<Resource> page = new ArrayList<>();
    while (page.size() < size && from.hasNext()) {
      Resource resource = from.next();
      if (filter.test(resource)) {
        page.add(resource);
      }
    }
    return page;
  }
}
