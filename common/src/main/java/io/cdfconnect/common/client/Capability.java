package io.cdfconnect.common.client;

import java.util.List;
import java.util.stream.Collectors;

/** A right that a CDF group grants: an action in any one of these access lists. */
public record Capability(List<String> acls, String action) {

  public static Capability read(String... acls) {
    return new Capability(List.of(acls), "READ");
  }

  public static Capability write(String... acls) {
    return new Capability(List.of(acls), "WRITE");
  }

  @Override
  public String toString() {
    return acls.stream().map(acl -> acl + ":" + action).collect(Collectors.joining(" or "));
  }
}
