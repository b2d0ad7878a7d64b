package io.cdfconnect.emulator;

import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import org.jspecify.annotations.Nullable;

/** Sees each call that a client makes to a project, on the thread that serves it. */
public interface Observer {
  /**
   * Reports a call that has been handled.
   *
   * @param endpoint method and path, with a star for each name in the path
   * @param reply null when a fault took its place
   */
  void called(String endpoint, Request request, @Nullable Reply reply);
}
