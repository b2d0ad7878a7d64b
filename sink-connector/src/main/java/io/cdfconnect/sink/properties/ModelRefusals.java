package io.cdfconnect.sink.properties;

import static java.util.regex.Pattern.CASE_INSENSITIVE;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Write;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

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
  private final Runnable checkStream;

  /** {@code checkStream} throws if the config names a stream that has gone. */
  public ModelRefusals(CdfClient client, Runnable checkStream) {
    this.models = new ModelsApi(client);
    this.checkStream = checkStream;
  }

  /**
   * The outcome for all of the request's items.
   *
   * @param modelOf what the config of a write names, which differs between routes
   * @throws io.cdfconnect.common.client.FatalException if the view, a container, the stream or the
   *     configured space has gone, for which no message is to blame
   */
  public <W extends Write> Outcome sort(
      RefusedException refusal, List<BatchItem<W>> items, Function<W, ConfiguredModel> modelOf) {
    String message = refusal.error().message();
    String reason = String.valueOf(refusal.getMessage());
    if (ABOUT_OTHERS.matcher(message).find()) {
      return Outcome.Kind.MISSING_TARGET.because(reason);
    }
    if (CONTENT.matcher(message).find()) {
      return Outcome.Kind.SUSPECT.because(reason);
    }
    // Only a lone item is ever reported, and CDF allows too few lookups for each step towards one.
    if (items.size() == 1) {
      checkConfigured(refusal, items.get(0).writes().stream().map(modelOf).distinct().toList());
    }
    return Outcome.Kind.UNEXPLAINED.because(reason);
  }

  /** The wording only says where to look. What is gone is settled by asking CDF. */
  private void checkConfigured(RefusedException refusal, List<ConfiguredModel> configured) {
    String message = refusal.error().message().toLowerCase(Locale.ROOT);
    boolean listsMissing = refusal.error().details().has("missing");
    if (listsMissing || (ABSENCE.matcher(message).find() && CONFIGURED.matcher(message).find())) {
      if (listsMissing || message.contains("stream")) {
        checkStream.run();
      }
      for (ConfiguredModel model : configured) {
        models.definitions(model.ids());
        model.space().ifPresent(space -> models.requireSpace(space, refusal));
      }
    }
  }
}
