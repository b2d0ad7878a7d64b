package io.cdfconnect.common.client;

import org.apache.kafka.connect.errors.ConnectException;

/** How a call to CDF ends when it does not succeed. */
public abstract sealed class CdfException extends ConnectException
    permits FatalException, RefusedException, CancelledException, TransientFault {
  private static final long serialVersionUID = 1L;

  CdfException(String message) {
    super(message);
  }
}
