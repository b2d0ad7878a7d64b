package io.cdfconnect.cli.deadletters;

/**
 * What a replay does with one dead letter.
 *
 * @param why explains any action but a plain replay, or warns about that
 */
record Decision(DeadLetter letter, Action action, String why) {
  enum Action {
    REPLAY("replay"),
    HOLD_BACK("hold back"),
    REPLAYED_BEFORE("replayed before");

    final String words;

    Action(String words) {
      this.words = words;
    }
  }
}
