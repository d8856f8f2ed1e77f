#include "report/trace/information_ages.h"

#include <algorithm>

namespace takt {
namespace {

/// A stage normally uses the last status that has reached it, but one that is starting or is
/// suspended may have ignored some.
constexpr std::size_t kReceivedStatusesKept = 32;

}  // namespace

void InformationAges::note(const TracedMessage& message, const Message& body) {
  if (const auto* ask = std::get_if<Ask>(&body)) {
    open_round(message.from, *ask);
  } else if (const auto* handover = std::get_if<Handover>(&body)) {
    // A job that is cancelled during its round leaves with no decision.
    if (!message.is_resend && message.to == Address::coordinator())
      close_round(message.from, handover->job->key);
  } else if (const auto* forecast = std::get_if<Forecast>(&body)) {
    const auto round = rounds_.find({message.to, forecast->enquiry});
    if (message.received && round != rounds_.end())
      round->second.forecasts[forecast->option] = message.sent;
  } else if (const auto* status = std::get_if<Status>(&body)) {
    if (message.received && message.to.role() == Address::Role::stage)
      note_status(message, *status->status);
  }
}

std::vector<std::optional<Elapsed>> InformationAges::take(const RoutingRecord& record,
                                                          Clocks time) {
  const Address stage = Address::of(record.stage);
  const Round round = record.asked_about ? close_round(stage, *record.asked_about) : Round();
  const auto sent = [&](MachineId machine, std::uint64_t heard) -> std::optional<Clocks> {
    if (!record.asked_about) return status_sent(machine, stage, heard, time.link);
    const auto forecast = round.forecasts.find(heard);
    return forecast != round.forecasts.end() ? std::optional(forecast->second) : std::nullopt;
  };
  std::vector<std::optional<Elapsed>> ages;
  ages.reserve(record.options.size());
  for (const RoutingRecord::Option& option : record.options) {
    const auto when = option.heard ? sent(option.machine, *option.heard) : std::nullopt;
    ages.push_back(when ? std::optional(Elapsed::between(*when, time)) : std::nullopt);
  }
  return ages;
}

/// A stage that has restarted uses its enquiry numbers again, and asks again about its jobs.
void InformationAges::open_round(Address stage, const Ask& ask) {
  const std::uint64_t job = ask.ticket.tooling.job;
  if (const auto known = rounds_.find({stage, ask.enquiry}); known != rounds_.end()) {
    if (known->second.job == job) return;
    close_round(stage, known->second.job);
  }
  close_round(stage, job);
  rounds_[{stage, ask.enquiry}].job = job;
  enquiries_[{stage, job}] = ask.enquiry;
}

InformationAges::Round InformationAges::close_round(Address stage, std::uint64_t job) {
  const auto enquiry = enquiries_.extract({stage, job});
  return enquiry ? std::move(rounds_.extract({stage, enquiry.mapped()}).mapped()) : Round();
}

void InformationAges::note_status(const TracedMessage& message, const MachineStatus& status) {
  std::deque<SentStatus>& statuses = statuses_[{message.from, message.to}];
  while (statuses.size() > kReceivedStatusesKept &&
         statuses[kReceivedStatusesKept].received < message.sent.link)
    statuses.pop_front();
  statuses.push_back({status.number, message.sent, message.received.value().link});
}

/// It takes the latest match, because a machine that has restarted counts from 1 again.
std::optional<Clocks> InformationAges::status_sent(MachineId machine, Address stage,
                                                   std::uint64_t number, Time now) {
  const std::deque<SentStatus>& statuses = statuses_[{Address::of(machine), stage}];
  const auto found = std::find_if(
      statuses.rbegin(), statuses.rend(),
      [&](const SentStatus& status) { return status.number == number && status.received <= now; });
  return found != statuses.rend() ? std::optional(found->sent) : std::nullopt;
}

}  // namespace takt
