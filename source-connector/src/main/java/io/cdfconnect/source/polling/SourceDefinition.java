package io.cdfconnect.source.polling;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.validation.ConnectorDefinition;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.feed.TopicTemplate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** Combines a feed's own config keys and checks with those that all sources share. */
record SourceDefinition(Feed feed) implements ConnectorDefinition {

  @Override
  public Budget budget() {
    return feed.budget();
  }

  @Override
  public void defineKeys(ConfigDef def) {
    feed.defineKeys(def);
    SourceKeys.define(def, feed);
  }

  @Override
  public List<String> keyPrefixes() {
    return feed.keyPrefixes();
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    feed.checkCombinations(config, findings);
    ConverterCheck.run(config, findings);
    TopicTemplate template = SourceKeys.topic(config, feed);
    List<String> parts = feed.topicParts(config);
    if (parts.size() > 1 && !template.text().contains(template.placeholder())) {
      findings.add(
          SourceKeys.TOPIC,
          "each of %s needs a topic of its own, so the name must hold %s"
              .formatted(String.join(", ", parts), template.placeholder()));
      return;
    }
    try {
      checkDistinct(template, parts, config.getString(SourceKeys.HEARTBEAT_TOPIC), findings);
    } catch (IllegalArgumentException e) {
      findings.add(SourceKeys.TOPIC, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return feed.capabilities(config);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    feed.checkLive(config, client, findings);
  }

  private static void checkDistinct(
      TopicTemplate template, List<String> parts, String heartbeatTopic, Findings findings) {
    Map<String, String> owners = new HashMap<>();
    for (String part : parts) {
      String topic = template.topicFor(part);
      String other = owners.put(topic, part);
      if (other != null) {
        findings.add(
            SourceKeys.TOPIC,
            "%s and %s would share the topic %s; read them with separate connectors"
                .formatted(other, part, topic));
      }
    }
    if (owners.containsKey(heartbeatTopic) || template.text().equals(heartbeatTopic)) {
      findings.add(
          SourceKeys.HEARTBEAT_TOPIC,
          "heartbeats have a schema of their own, so they cannot share a topic with the data");
    }
  }
}
