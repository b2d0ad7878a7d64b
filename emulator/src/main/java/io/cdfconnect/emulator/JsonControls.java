package io.cdfconnect.emulator;

import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.auth.Registration;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.control.Limits;
import io.cdfconnect.emulator.control.ProjectClock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;

/** Reads the JSON of the HTTP control interface, and makes the matching calls on the Java one. */
final class JsonControls {
  private static final Rule COUNT = integer(0, Integer.MAX_VALUE);
  private static final Rule TEXTS = array(Rules.ANY_TEXT, 0, 10_000);
  private static final Rule LIMIT =
      object()
          .required("path", Rules.ANY_TEXT)
          .optional("perSecond", COUNT)
          .optional("concurrent", COUNT);

  private static final Options<EmulatedProject> PROJECT =
      new Options<EmulatedProject>()
          .add("latencyMs", COUNT, (p, v) -> p.behaviour().latency(millis(v)))
          .add("listLagMs", COUNT, (p, v) -> p.behaviour().listLag(millis(v)))
          .add("membershipLagMs", COUNT, (p, v) -> p.behaviour().membershipLag(millis(v)))
          .add("syncerLagMs", COUNT, (p, v) -> p.behaviour().syncerLag(millis(v)))
          .add("shortPages", bool(), (p, v) -> p.behaviour().shortPages(v.asBoolean()))
          .add("onePhaseTimesOut", bool(), (p, v) -> p.behaviour().onePhaseTimesOut(v.asBoolean()))
          .add(
              "sortWithPartition", bool(), (p, v) -> p.behaviour().sortWithPartition(v.asBoolean()))
          .add("recordsReplyBytes", COUNT, (p, v) -> p.behaviour().recordsReplyBytes(v.asInt()))
          .add("keepWrites", bool(), (p, v) -> p.behaviour().keepWrites(v.asBoolean()))
          .add("softDeleteLimit", COUNT, (p, v) -> p.behaviour().softDeleteLimit(v.asInt()))
          .add("missingListed", COUNT, (p, v) -> p.behaviour().missingListed(v.asInt()))
          .add(
              "advanceClockMs",
              integer(-(1L << 40), 1L << 40),
              (p, v) -> p.clock().advance(millis(v)))
          .add("clockFrozen", bool(), (p, v) -> setFrozen(p.clock(), v.asBoolean()))
          .add(
              "limits",
              oneOfTexts("off", "requests", "all"),
              (p, v) -> setLimits(p.limits(), v.asText()))
          .add(
              "limit",
              LIMIT,
              (p, v) ->
                  p.limits()
                      .set(
                          v.path("path").asText(),
                          v.path("perSecond").asInt(),
                          v.path("concurrent").asInt()));

  private static final Options<Login> LOGIN =
      new Options<Login>()
          .add(
              "grantAll",
              bool().and(JsonNode::asBoolean, "must be true"),
              (login, v) -> login.grantAll())
          .add("grantOnly", TEXTS, (login, v) -> login.grantOnly(strings(v)))
          .add("deny", TEXTS, (login, v) -> login.deny(strings(v)))
          .add(
              "scopes",
              Rules.mapOf(Rules.ANY_TEXT, TEXTS, 1, 100),
              (login, v) ->
                  v.forEachEntry(
                      (capability, members) -> login.scope(capability, strings(members))))
          .add("tokenLifetimeMs", COUNT, (login, v) -> login.tokenLifetime(millis(v)))
          .add(
              "expireTokens",
              bool().and(JsonNode::asBoolean, "must be true"),
              (login, v) -> login.expireTokens())
          .add(
              "refuseEchoingSecret",
              bool(),
              (login, v) -> login.refuseEchoingSecret(v.asBoolean()));

  private static final Options<Registration> REGISTRATION =
      new Options<Registration>()
          .add(
              "takeOnly",
              array(oneOfTexts("form", "basic", "certificate", "federated"), 0, 4),
              (r, v) -> r.takeOnly(methods(v)))
          .add("requireScope", Rules.ANY_TEXT, (r, v) -> r.requireScope(v.asText()))
          .add("addCertificate", Rules.ANY_TEXT, (r, v) -> r.addCertificate(v.asText()));

  private static final Options<Fault> FAULT =
      new Options<Fault>()
          .add("on", Rules.ANY_TEXT, (f, v) -> f.on(v.asText()))
          .add(
              "share",
              anything().and(JsonNode::isNumber, "must be a number"),
              (f, v) -> f.share(v.asDouble()))
          .add("times", COUNT, (f, v) -> f.times(v.asLong()))
          .add("after", COUNT, (f, v) -> f.after(v.asLong()))
          .add("whenBodyContains", Rules.ANY_TEXT, (f, v) -> f.whenBodyContains(v.asText()))
          .add("whenItemsAbove", COUNT, (f, v) -> f.whenItemsAbove(v.asInt()))
          .add("records", TEXTS, (f, v) -> f.records(List.of(strings(v))::contains))
          .add("message", Rules.ANY_TEXT, (f, v) -> f.message(v.asText()))
          .add("body", Rules.ANY_TEXT, (f, v) -> f.body(v.asText()))
          .add("retryAfter", COUNT, (f, v) -> f.retryAfter(v.asInt()))
          .add(
              "afterApplying",
              bool().and(JsonNode::asBoolean, "must be true"),
              (f, v) -> f.afterApplying());

  /** Optional fields, each with its shape and what it does. */
  private static final class Options<T> {
    private final Map<String, BiConsumer<T, JsonNode>> setters = new LinkedHashMap<>();
    private ObjectRule rule = object();

    Options<T> add(String name, Rule shape, BiConsumer<T, JsonNode> setter) {
      rule = rule.optional(name, shape);
      setters.put(name, setter);
      return this;
    }

    void apply(T target, JsonNode checked) {
      setters.forEach(
          (name, setter) -> {
            if (checked.has(name)) {
              setter.accept(target, checked.get(name));
            }
          });
    }
  }

  private JsonControls() {}

  static void applySettings(EmulatedProject project, JsonNode settings) {
    PROJECT.apply(project, PROJECT.rule.checked(settings));
  }

  static void applySettings(Login login, JsonNode settings) {
    LOGIN.apply(login, LOGIN.rule.checked(settings));
  }

  static void applySettings(Registration registration, JsonNode settings) {
    REGISTRATION.apply(registration, REGISTRATION.rule.checked(settings));
  }

  static void addFault(Faults faults, JsonNode json) {
    FAULT
        .rule
        .required(
            "fault",
            oneOfTexts(
                "status",
                "partial",
                "delay",
                "hang",
                "reset",
                "lostReply",
                "cutOff",
                "timeoutAbove"))
        .optional("status", COUNT)
        .optional("delayMs", COUNT)
        .optional("limit", COUNT)
        .optional("seed", COUNT)
        .checked(json);
    Fault fault =
        switch (json.path("fault").asText()) {
          case "status" -> Fault.status(json.path("status").asInt(503));
          case "partial" -> Fault.partial(json.path("status").asInt(503));
          case "delay" -> Fault.delay(millis(json.required("delayMs")));
          case "hang" -> Fault.hang();
          case "reset" -> Fault.reset();
          case "lostReply" -> Fault.lostReply();
          case "cutOff" -> Fault.cutOff();
          default -> Fault.timeoutAbove(json.required("limit").asInt());
        };
    FAULT.apply(fault, json);
    if (json.has("seed")) {
      faults.seed(json.path("seed").asLong());
    }
    faults.add(fault);
  }

  private static void setFrozen(ProjectClock clock, boolean frozen) {
    if (frozen) {
      clock.freeze();
    } else {
      clock.resume();
    }
  }

  private static void setLimits(Limits limits, String level) {
    limits.off();
    if (!level.equals("off")) {
      limits.enforce();
    }
    if (level.equals("all")) {
      limits.enforceQuotas();
    }
  }

  private static Registration.Method[] methods(JsonNode names) {
    return names
        .valueStream()
        .map(name -> Registration.Method.valueOf(name.asText().toUpperCase(Locale.ROOT)))
        .toArray(Registration.Method[]::new);
  }

  private static Duration millis(JsonNode value) {
    return Duration.ofMillis(value.asLong());
  }

  private static String[] strings(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toArray(String[]::new);
  }
}
