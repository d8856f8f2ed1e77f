// Who may send each message, and whether it may be lost. The table is written by hand from
// docs/protocol.md, so that a change to a message's traits must be made twice.

#include <gtest/gtest.h>

#include <array>
#include <set>
#include <string>

#include "agents/protocol/messages.h"

namespace takt {
namespace {

/// As "stage>machine machine>stage", in the order of the roles.
std::string directions_of(const Message& message) {
  constexpr std::array kNames{"coordinator", "stage", "machine", "desk", "controller"};
  static_assert(kNames.size() == Address::kRoles);
  std::string text;
  for (std::size_t from = 0; from < kNames.size(); ++from) {
    for (std::size_t to = 0; to < kNames.size(); ++to) {
      if (may_send(static_cast<Address::Role>(from), static_cast<Address::Role>(to), message))
        text += std::string(text.empty() ? "" : " ") + kNames.at(from) + ">" + kNames.at(to);
    }
  }
  return text;
}

std::string properties_of(const Message& message) {
  return std::string(is_best_effort(message) ? "best-effort" : "reliable") +
         (traits_of(message).passive ? ", passive" : "") +
         (traits_of(message).task_result ? ", task result" : "");
}

TEST(MessageTraits, AreThoseOfTheProtocol) {
  std::set<std::size_t> kinds;
  const auto row = [&](const Message& message, const char* properties, const char* directions) {
    kinds.insert(message.index());
    EXPECT_EQ(properties_of(message), properties) << "kind " << message.index();
    EXPECT_EQ(directions_of(message), directions) << "kind " << message.index();
  };

  row(Handover(), "reliable",
      "coordinator>stage stage>coordinator stage>stage stage>machine machine>coordinator "
      "machine>stage");
  row(Cancel(), "reliable", "coordinator>stage stage>machine");
  row(Forget(), "reliable", "coordinator>stage");
  row(Revise(), "reliable", "coordinator>stage stage>machine");
  row(Programme(), "reliable, task result", "coordinator>machine");
  row(Progress{.last = true}, "reliable", "stage>coordinator machine>coordinator");

  row(Progress(), "best-effort", "stage>coordinator machine>coordinator");
  row(Ask(), "best-effort", "stage>machine");
  row(Forecast(), "best-effort", "machine>stage");
  row(Status(), "best-effort", "machine>coordinator machine>stage");
  row(Feedback(), "best-effort, passive", "stage>coordinator stage>stage");
  row(DemandChange(), "best-effort, passive", "stage>stage");
  row(Lateness(), "best-effort, passive", "coordinator>stage");
  row(Workload(), "best-effort, passive", "stage>stage stage>machine");
  row(Report(), "best-effort", "stage>coordinator machine>coordinator");
  row(Underway(), "best-effort", "machine>coordinator");
  row(Outlook(), "best-effort", "coordinator>desk stage>coordinator stage>desk");
  row(MachineUse(), "best-effort", "coordinator>machine machine>stage");
  row(EventBatch(), "best-effort", "machine>coordinator");
  row(EventsStored(), "best-effort", "coordinator>machine");

  row(AskJobs(), "best-effort", "machine>stage");
  row(JobList(), "best-effort", "stage>machine machine>controller");
  row(Pick(), "best-effort", "machine>stage controller>machine");
  row(UserList(), "best-effort", "coordinator>machine machine>controller");

  row(Beat(), "best-effort",
      "coordinator>stage coordinator>machine stage>coordinator stage>machine machine>coordinator "
      "machine>stage");
  row(Starting(), "reliable", "coordinator>stage machine>coordinator machine>stage");
  row(Arrived(), "reliable", "coordinator>stage stage>stage");
  row(Fence(), "reliable", "coordinator>stage stage>stage");
  row(Fenced(), "reliable", "stage>coordinator");

  row(JournalStatus(), "best-effort",
      "coordinator>stage coordinator>machine stage>coordinator stage>stage stage>machine "
      "machine>coordinator machine>stage");
  row(Survey(), "best-effort", "coordinator>stage coordinator>machine");
  row(Inventory(), "best-effort", "stage>coordinator machine>coordinator");
  row(Resume(), "best-effort", "coordinator>stage coordinator>machine");
  row(Dispatched(), "reliable", "coordinator>stage");

  row(PlaceOrder(), "reliable", "desk>coordinator");
  row(CancelOrder(), "reliable", "desk>coordinator");
  row(Request(), "reliable", "desk>coordinator");
  row(Reply(), "reliable", "coordinator>desk");
  row(Promised(), "reliable", "coordinator>desk");
  row(Released(), "reliable", "coordinator>desk");
  row(Closed(), "reliable", "coordinator>desk");

  row(Start(), "reliable", "machine>controller");
  row(Query(), "reliable", "machine>controller");
  row(Started(), "reliable, passive", "controller>machine");
  row(Done(), "reliable", "controller>machine");
  row(Down(), "reliable", "controller>machine");
  row(Up(), "reliable", "controller>machine");
  row(DeviceProblem(), "reliable", "controller>machine");
  row(State(), "reliable", "controller>machine");

  // Only an agent's own host or custodian makes these, and a packet never contains a packet.
  row(Wake(), "reliable", "");
  row(Contact(), "reliable", "");
  row(ClockStep(), "reliable", "");
  row(Packet(), "reliable", "");
  row(Projected(), "reliable, task result", "");
  row(Quoted(), "reliable, task result", "");

  EXPECT_EQ(kinds.size(), std::variant_size_v<Message>) << "every message needs a row";
}

}  // namespace
}  // namespace takt
