package io.cdfconnect.it.avro;

import java.util.List;
import org.apache.avro.Schema;

/** A schema registry with Apicurio's API. */
interface Registry extends AutoCloseable {
  String API = "/apis/registry/v2";

  /** The address of the API, for the converter. */
  String url();

  /** The schema with the id that a message holds. */
  Schema schema(int id);

  /** The versions of a subject such as "topic-value", oldest first. */
  List<Schema> versions(String subject);

  @Override
  void close();
}
