package io.cdfconnect.sink.mapping.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives a zone's abbreviation or long name its fixed offset. Java would take the name for some
 * region that uses it, which makes BST Bougainville's and moves CET by an hour in summer.
 */
final class ZoneNames {
  /** Where Java's tables know no offset, or more than people mean by the name. */
  private static final Map<String, Set<ZoneOffset>> USUAL =
      table(
          "Z=+00 UT=+00 UTC=+00 GMT=+00 WET=+00 WEST=+01 CET=+01 CEST=+02 MEZ=+01 MESZ=+02 EET=+02"
              + " EEST=+03 MSK=+03 EST=-05 EDT=-04 CDT=-05 MST=-07 MDT=-06 PST=-08 PDT=-07 ADT=-03"
              + " AKST=-09 AKDT=-08 HST=-10 NST=-03:30 NDT=-02:30 BRT=-03 JST=+09 KST=+09 SGT=+08"
              + " HKT=+08 AWST=+08 ACST=+09:30 ACDT=+10:30 AEST=+10 AEDT=+11 NZST=+12 NZDT=+13"
              + " SAST=+02 BST=+01,+06 CST=-06,+08 IST=+01,+02,+05:30 AST=-04,+03 GST=-02,+04");

  private ZoneNames() {}

  /** Whether this is one of the common abbreviations, in upper case. */
  static boolean isUsual(String name) {
    return USUAL.containsKey(name);
  }

  static boolean isKnown(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    return USUAL.containsKey(upper) || Worldwide.OFFSETS.containsKey(upper);
  }

  /**
   * The offsets that a name can mean: the one that it has in {@code zone} at that time, else its
   * usual ones.
   */
  static Set<ZoneOffset> offsets(String name, ZoneId zone, LocalDateTime time) {
    String upper = name.toUpperCase(Locale.ROOT);
    ZoneOffset own = namesIn(zone, time).get(upper);
    Set<ZoneOffset> usual =
        USUAL.containsKey(upper)
            ? USUAL.get(upper)
            : Worldwide.OFFSETS.getOrDefault(upper, Set.of());
    if (own == null && zone instanceof ZoneOffset fixed && usual.contains(fixed)) {
      own = fixed;
    }
    return own == null ? usual : Set.of(own);
  }

  /** The names of a region's standard time, and of its summer time if it has one in that year. */
  private static Map<String, ZoneOffset> namesIn(ZoneId zone, LocalDateTime time) {
    Map<String, ZoneOffset> names = new HashMap<>();
    if (zone instanceof ZoneOffset) {
      return names;
    }
    ZoneRules rules = zone.getRules();
    TimeZone named = TimeZone.getTimeZone(zone);
    // The time itself comes last, so that it rules in a year in which the zone moved.
    for (LocalDateTime each : List.of(time.withMonth(1), time.withMonth(7), time)) {
      Instant at = each.atZone(zone).toInstant();
      for (int style : new int[] {TimeZone.SHORT, TimeZone.LONG}) {
        String name = named.getDisplayName(rules.isDaylightSavings(at), style, Locale.ENGLISH);
        names.put(name.toUpperCase(Locale.ROOT), rules.getOffset(at));
      }
    }
    return names;
  }

  private static Map<String, Set<ZoneOffset>> table(String entries) {
    return Stream.of(entries.split(" "))
        .map(entry -> entry.split("[=,]"))
        .collect(
            Collectors.toUnmodifiableMap(
                entry -> entry[0],
                entry -> Stream.of(entry).skip(1).map(ZoneOffset::of).collect(Collectors.toSet())));
  }

  /** Every name that Java knows. It takes a while to load, and few topics need it. */
  private static final class Worldwide {
    static final Map<String, Set<ZoneOffset>> OFFSETS = load();

    private static Map<String, Set<ZoneOffset>> load() {
      Map<String, Set<ZoneOffset>> offsets = new HashMap<>();
      LocalDateTime now = LocalDateTime.now(ZoneOffset.UTC);
      for (String id : ZoneId.getAvailableZoneIds()) {
        namesIn(ZoneId.of(id), now)
            .forEach(
                (name, offset) ->
                    offsets.computeIfAbsent(name, unused -> new HashSet<>()).add(offset));
      }
      return offsets;
    }
  }
}
