#include "node/controllers/device.h"

namespace takt {

Json::Members Command::members() const {
  Json::Members all{{"id", id},
                    {"order", order},
                    {"operation", operation},
                    {"stage", stage},
                    {"family", family},
                    {"attempt", attempt},
                    {"setup_seconds", Json::duration(setup, TimeUnit::second)},
                    {"seconds", Json::duration(time, TimeUnit::second)}};
  if (age_limit) {
    all.emplace_back("seen_heartbeat", age_limit->heartbeat);
    all.emplace_back("max_age_seconds", Json::duration(age_limit->max_age, TimeUnit::second));
  }
  return all;
}

}  // namespace takt
