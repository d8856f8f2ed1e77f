// The checker that validates a run by the machines' records alone.

#include "launch/emulation/invariant_checker.h"

#include <gmock/gmock.h>

#include "support/run.h"

namespace takt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class CheckedRecords : public testing::Test {
 protected:
  CheckedRecords() { watch.note_order(std::make_shared<Order>(scenario.orders.front())); }

  Start start(OperationIndex operation, std::uint32_t attempt = 1) {
    const Start command{
        .operation = operation,
        .attempt = attempt,
        .label = std::make_shared<Label>(Label{"A", operation == 0 ? "cut" : "weld"})};
    watch.note_start(MachineId(0), command, false);
    return command;
  }
  void perform(OperationIndex operation, std::uint32_t attempt = 1) {
    watch.note_end({MachineId(0), start(operation, attempt)});
  }
  void close_as(OrderStatus status) { watch.check_history({{.id = "A", .status = status}}); }

  Scenario scenario = scenario_of(R"(
stages: {cut: [saw], weld: [torch]}
products: {frame: {route: [{stage: cut, time: 1}, {stage: weld, time: 1}]}}
orders: [{id: A, product: frame}]
)");
  InvariantChecker watch{scenario.names};
};

TEST_F(CheckedRecords, PassesValidWorkAndAPersonsRetry) {
  perform(0);
  watch.note_verdict({{}, "A", "cut"}, Verdict::retry);
  perform(0, 2);
  perform(1);
  close_as(OrderStatus::completed);
  EXPECT_THAT(watch.violations(), IsEmpty());
}

TEST_F(CheckedRecords, SeesARepeatAndAnUncalledForAttempt) {
  perform(0);
  perform(0);
  perform(0, 2);
  EXPECT_THAT(watch.violations(), ElementsAre(HasSubstr("has started before"),
                                              HasSubstr("neither rework nor a person")));
}

TEST_F(CheckedRecords, SeesWorkOutOfOrderAndOnTwoMachines) {
  start(1);
  start(0);
  EXPECT_THAT(watch.violations(),
              ElementsAre(HasSubstr("out of order"), HasSubstr("on another machine")));
}

TEST_F(CheckedRecords, SeesAnOrderThatIsLostUnfinishedOrWronglyClosed) {
  perform(0);
  watch.check_history({});
  close_as(OrderStatus::floor);
  close_as(OrderStatus::completed);
  close_as(OrderStatus::cancelled);
  EXPECT_THAT(watch.violations(), ElementsAre(HasSubstr("is lost"), HasSubstr("has not finished"),
                                              HasSubstr("work undone"), HasSubstr("no one asked")));
}

}  // namespace
}  // namespace takt
