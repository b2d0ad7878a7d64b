package io.cdfconnect.sink.pipeline;

/**
 * What earlier tries have shown about a request's items.
 *
 * @param batch shared by all that came of one first request
 * @param split equal for the two halves of one refused request
 * @param patient the request goes only when it holds the oldest unsettled write
 * @param vouched it was held after a refusal, and one more refusal is believed
 */
record History(Batch batch, Object split, boolean patient, boolean vouched) {

  static final class Batch {
    boolean partlyStored;
  }

  static History fresh() {
    return new History(new Batch(), new Object(), false, false);
  }

  History ofHalves(boolean patientHalves) {
    return new History(batch, new Object(), patientHalves, false);
  }

  History asPatient() {
    return new History(batch, split, true, vouched);
  }

  History asVouched() {
    return new History(batch, split, patient, true);
  }
}
