package io.cdfconnect.sandbox.cli;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.demo.Demo;
import io.cdfconnect.sandbox.demo.PlantModel;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Keeps a sandbox running for the user to try. */
final class Up {
  static final int KAFKA_PORT = 9092;

  private static final String INSTRUCTIONS =
      """

      Kafka     <kafka>
      Connect   <connect>  (log: <log>)
      CDF       <CDF_BASE_URL>  (emulated; project <CDF_PROJECT>)

      In another terminal, in <root>:

        curl -sw '\\n' <connect>/connectors -H 'Content-Type: application/json' -d @config-examples/datapoints-source.json
        curl -sw '\\n' <connect>/connectors -H 'Content-Type: application/json' -d @config-examples/datapoints-sink.json
        curl -sw '\\n' '<connect>/connectors?expand=status'
        echo '{"externalId":"pump-1.pressure","timestamp":"2026-01-01T12:00:00Z","value":4.2}' | bin/sandbox produce plant.readings<port>
        bin/sandbox consume cdf.datapoints<port>

      To look into CDF itself:

        token=$(curl -s <CDF_TOKEN_URL> -u '<CDF_CLIENT_ID>:<CDF_CLIENT_SECRET>' -d grant_type=client_credentials | sed 's/.*"access_token":"\\([^"]*\\)".*/\\1/')
        curl -sw '\\n' <CDF_BASE_URL>/api/v1/projects/<CDF_PROJECT>/timeseries/data/list -H "Authorization: Bearer $token" -H 'Content-Type: application/json' -d '{"items":[{"instanceId":{"space":"plant","externalId":"pump-1.pressure"}}]}'

      Ctrl-C stops everything and forgets the data.
      """;

  private Up() {}

  static void run(Arguments arguments) {
    int kafkaPort = arguments.freePort("--kafka-port", KAFKA_PORT);
    int connectPort = arguments.freePort("--connect-port", 8083);
    int cdfPort = arguments.freePort("--cdf-port", 8090);
    String version = arguments.text("--worker-version", Checkout.KAFKA_VERSION);
    arguments.end();
    if (new HashSet<>(List.of(kafkaPort, connectPort, cdfPort)).size() < 3) {
      throw new SandboxException("Kafka, Connect and CDF each need a port of their own.");
    }

    System.out.println("Starting a broker, a Connect " + version + " worker and an emulated CDF");
    Sandbox sandbox = Main.closedOnExit(Sandbox.start("up", kafkaPort, cdfPort));
    Worker worker =
        sandbox.startWorker(new WorkerOptions().kafkaVersion(version).port(connectPort));
    new Demo(sandbox).prepare();
    sandbox.kafka().ensureDeadLetterTopic(Checkout.example("recipes/mirror/nodes-sink"));
    PlantModel.pumps(sandbox.mirrorTarget());

    Map<String, String> values = Sandbox.environmentFor(sandbox.project());
    values.put("kafka", sandbox.broker().bootstrapServers());
    values.put("connect", worker.connect().url().toString());
    values.put("log", worker.log().file().toString());
    values.put("root", Checkout.ROOT.toString());
    values.put("port", kafkaPort == KAFKA_PORT ? "" : " --kafka-port " + kafkaPort);
    String text = INSTRUCTIONS;
    for (Map.Entry<String, String> value : values.entrySet()) {
      text = text.replace("<" + value.getKey() + ">", value.getValue());
    }
    System.out.print(text);

    while (worker.isAlive()) {
      Wait.pause(Duration.ofSeconds(1));
    }
    throw new SandboxException("The worker has stopped. Its log: " + worker.log().file());
  }
}
