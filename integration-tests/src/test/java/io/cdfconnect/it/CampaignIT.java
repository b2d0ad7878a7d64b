package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.campaign.Campaign;
import io.cdfconnect.sandbox.campaign.Plan;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The short form of {@code bin/sandbox campaign}: one round, which has every kind of fault. */
@Tag("long")
class CampaignIT {
  @RegisterExtension final Stack stack = new Stack();

  @Test
  void faultsLoseNothingLeaveNoUntracedStaleValueAndFailNoTask() {
    Campaign campaign = new Campaign(stack.sandbox(), stack.cdf(), stack::example, System.out);

    assertThat(campaign.run(new Plan(1, 1, 0)))
        .as("the data is right (the tally is in failsafe-reports/*CampaignIT-output.txt)")
        .isTrue();
  }
}
