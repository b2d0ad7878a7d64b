package io.cdfconnect.common.api;

import io.cdfconnect.common.client.Capability;
import java.util.Locale;

/** The kinds of resource that {@link ListApi} reads. */
public enum ListedResource {
  EVENTS("eventsAcl"),
  ASSETS("assetsAcl"),
  TIMESERIES("timeSeriesAcl"),
  FILES("filesAcl"),
  SEQUENCES("sequencesAcl");

  private final String acl;

  ListedResource(String acl) {
    this.acl = acl;
  }

  public Capability read() {
    return Capability.read(acl);
  }

  /** Whether its list takes {@code sort} and {@code advancedFilter}. */
  public boolean hasAdvancedQueries() {
    return this != FILES;
  }

  /** Its name in CDF's URLs. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
