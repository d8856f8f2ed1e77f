#include "node/mtconnect/stream.h"

#include <fmt/core.h>

#include <algorithm>

#include "node/http/client.h"
#include "node/system/tcp.h"

namespace takt::mtconnect {
namespace {

constexpr std::int64_t kMaxObservationsPerRequest = 1000;

Change restart_from_current(Cursor& cursor, const Source& source) {
  const Document current = source.get("current");
  if (!current.error.empty()) {
    throw DocumentError(fmt::format("{} answers with {}; check the device's name in the url",
                                    source.text(), current.error));
  }
  try {
    cursor = {current.instance_id, current.next_sequence, current.buffer_size,
              MachineState::from_current(current, source.execution)};
  } catch (const DocumentError& error) {
    throw DocumentError(source.text() + " answers, but " + error.what());
  }
  const auto execution =
      std::ranges::find(current.observations, cursor.state.execution.id, &Observation::item);
  return {cursor.state, execution->timestamp, true};
}

}  // namespace

std::string Source::text() const {
  return "the MTConnect agent at " + host_and_port(url.host, url.port);
}

Document Source::get(const std::string& request) const {
  const HttpResponse response = http_get(url.host, url.port, url.path + "/" + request, timeout);
  try {
    return Document::parse(response.body);
  } catch (const DocumentError& error) {
    throw DocumentError(fmt::format("the response of {} (HTTP status {}) {}; check the url", text(),
                                    response.status, error.what()));
  }
}

std::string Cursor::next_request() const {
  // An agent refuses a count that is not below the size of its buffer.
  constexpr std::int64_t kStandardCount = 100;
  const std::int64_t count = buffer_size > 1 ? buffer_size - 1 : kStandardCount;
  return fmt::format("sample?from={}&count={}", next_sequence,
                     std::min(count, kMaxObservationsPerRequest));
}

std::vector<Change> Cursor::advance(const Source& source) {
  if (instance_id.empty()) return {restart_from_current(*this, source)};
  Document sample = source.get(next_request());
  if (!sample.error.empty() || sample.instance_id != instance_id ||
      sample.next_sequence < next_sequence)
    return {restart_from_current(*this, source)};

  std::vector<Change> changes;
  for (const Observation& observation : in_sequence(std::move(sample.observations))) {
    if (observation.sequence < next_sequence) continue;
    const MachineState before = state;
    state.apply(observation);
    if (state != before) changes.push_back({state, observation.timestamp});
  }
  is_behind = sample.next_sequence > next_sequence && sample.next_sequence <= sample.last_sequence;
  next_sequence = sample.next_sequence;
  return changes;
}

}  // namespace takt::mtconnect
