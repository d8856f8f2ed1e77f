#include "node/controllers/start_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "agents/machine/operation_timer.h"
#include "agents/settings.h"
#include "shop/text.h"

namespace takt {

void StartWatch::observe(const Reading& reading) {
  if (reading.is_working() || reading.state == PackMl::resetting) {
    reporting = Reporting::all_states;
  } else if (reporting == Reporting::unknown && id != 0 && reading.done == id) {
    reporting = Reporting::idle_only;
  }
  ended = !reading.is_running() || reading.started == ended ? reading.started : 0;
  if (const CommandId claimed = ended == 0 ? reading.started : 0; claimed != id) {
    id = claimed;
    phase = Phase::waiting;
  }
  if (id == 0) return;
  if (reading.is_working()) {
    phase = Phase::under_way;
  } else if (phase == Phase::under_way && reading.is_stopped()) {
    phase = Phase::waiting;
  } else if (phase == Phase::stalled && reading.state != stalled_in) {
    phase = Phase::cleared;
  }
}

void StartWatch::give_up(const Reading& reading) {
  phase = Phase::stalled;
  stalled_in = reading.state;
}

bool StartWatch::is_overdue(const Reading& reading) const {
  return id != 0 && phase == Phase::waiting && reading.is_resting() &&
         (reading.state != PackMl::idle || reporting != Reporting::idle_only);
}

Duration StartWatch::time_limit(const Reading& reading, const DeviceTiming& timing) const {
  const bool may_be_working = reading.state == PackMl::idle && reporting == Reporting::unknown;
  if (!may_be_working || timing.start_timeout_is_set) return timing.start_timeout;
  return std::max({timing.start_timeout, planned.scaled(kDefaultOverrunFactor),
                   planned + OperationTimer::kMinOverrun});
}

std::string StartWatch::text() const {
  return fmt::format("{} {} {} {} {} {}", static_cast<int>(reporting), id, static_cast<int>(phase),
                     static_cast<int>(stalled_in), planned.micros(), ended);
}

std::optional<StartWatch> StartWatch::parse(std::string_view text) {
  std::vector<std::int64_t> numbers;
  for (const std::string_view word : split(text, ' '))
    numbers.push_back(parse_integer(word).value_or(-1));
  if (numbers.size() != 6 || std::ranges::min(numbers) < 0) return std::nullopt;
  return StartWatch{static_cast<Reporting>(numbers[0]),
                    static_cast<CommandId>(numbers[1]),
                    static_cast<Phase>(numbers[2]),
                    static_cast<PackMl>(numbers[3]),
                    Duration(numbers[4]),
                    static_cast<CommandId>(numbers[5])};
}

}  // namespace takt
