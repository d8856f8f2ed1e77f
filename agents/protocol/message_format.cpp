#include "agents/protocol/message_format.h"

#include <fmt/core.h>

namespace takt {

std::string MessageFormat::time(std::string_view label, Duration length) const {
  return fmt::format("{} {}", label, format_duration(length, unit));
}

std::string MessageFormat::number(std::string_view label, std::uint64_t value) {
  return fmt::format("{} {}", label, value);
}

std::string MessageFormat::job(const Job& job) {
  const std::string name =
      job.operation == kNoOperation ? job.part->path : job.part->full_name(job.operation);
  return "job " + job.order_id + (name.empty() ? "" : " ") + name;
}

}  // namespace takt
