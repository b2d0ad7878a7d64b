package io.cdfconnect.sink.properties;

import static java.util.regex.Pattern.CASE_INSENSITIVE;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.spi.Outcome;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sorts CDF's refusals of whole requests of records or instances, which name no item. */
public final class ModelRefusals {
  private static final Pattern ABSENCE =
      Pattern.compile("not exist|n't exist|not found|no such|missing|unknown", CASE_INSENSITIVE);

  /**
   * What an earlier write to another instance may yet cure: a target that is missing, a value that
   * is taken, or a node that is still in use as a type.
   */
  private static final Pattern ABOUT_OTHERS =
      Pattern.compile(
          "direct relation|(start|end) ?node|unique(ness)? constraint|used as a type",
          CASE_INSENSITIVE);

  private static final Pattern CONFIGURED =
      Pattern.compile("\\b(view|container|stream|space)s?\\b", CASE_INSENSITIVE);
  private static final Pattern CONTENT =
      Pattern.compile("invalid value|immutable property", CASE_INSENSITIVE);

  private final ModelsApi models;
  private final Runnable checkMore;

  /** {@code checkMore} throws if something else that the config names has gone. */
  public ModelRefusals(CdfClient client, Runnable checkMore) {
    this.models = new ModelsApi(client);
    this.checkMore = checkMore;
  }

  /**
   * The outcome for all of the request's items.
   *
   * @param ofItems what the config of each item names, which differs between routes
   * @throws io.cdfconnect.common.client.FatalException if the view, a container, the stream or the
   *     configured space has gone, for which no message is to blame
   */
  public Outcome sort(RefusedException refusal, Stream<ConfiguredModel> ofItems) {
    String message = refusal.error().message();
    String reason = String.valueOf(refusal.getMessage());
    if (ABOUT_OTHERS.matcher(message).find()) {
      return Outcome.Kind.MISSING_TARGET.because(reason);
    }
    if (CONTENT.matcher(message).find()) {
      return Outcome.Kind.SUSPECT.because(reason);
    }
    // The wording only says when to look; what is gone is settled by asking CDF.
    if (refusal.error().details().has("missing")
        || (ABSENCE.matcher(message).find() && CONFIGURED.matcher(message).find())) {
      checkConfigured(refusal, ofItems.distinct().toList());
    }
    return Outcome.Kind.UNEXPLAINED.because(reason);
  }

  private void checkConfigured(RefusedException refusal, List<ConfiguredModel> configured) {
    checkMore.run();
    models.definitions(configured.stream().flatMap(one -> one.ids().stream()).distinct().toList());
    configured.stream()
        .flatMap(one -> one.space().stream())
        .distinct()
        .forEach(space -> models.requireSpace(space, refusal));
  }
}
