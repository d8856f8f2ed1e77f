#include "node/controllers/device.h"

#include <nlohmann/json.hpp>

#include "formats/json.h"
#include "shop/text.h"

namespace takt {

std::string Command::json() const {
  return Json::object({{"id", id},
                       {"order", order},
                       {"operation", operation},
                       {"stage", stage},
                       {"family", family},
                       {"attempt", attempt},
                       {"setup_seconds", Json::duration(setup, TimeUnit::second)},
                       {"seconds", Json::duration(time, TimeUnit::second)}})
      .text();
}

Reading Reading::parse(std::string_view json) {
  const nlohmann::json report = nlohmann::json::parse(json, nullptr, false);
  const auto number = [&](const char* key) {
    const auto value = report.find(key);
    if (value != report.end() && value->is_number_unsigned() && *value <= UINT16_MAX)
      return value->get<std::uint16_t>();
    throw InputError(
        {}, "the report " + quote(json) + " lacks " + quote(key) + ", a whole number up to 65535");
  };
  return {number("started"), number("done"), number("failed"),
          static_cast<PackMl>(number("state"))};
}

Condition Reading::condition() const {
  switch (state) {
    case PackMl::starting:
    case PackMl::idle:
    case PackMl::execute:
    case PackMl::resetting:
    case PackMl::completing:
    case PackMl::complete:
      return Condition::up;
    default:
      return Condition::broken;
  }
}

}  // namespace takt
