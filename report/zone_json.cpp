#include "report/zone_json.h"

#include "formats/zone.h"

namespace takt {

Json zone_json(std::optional<Duration> start, const std::string& zone, Duration start_fold) {
  if (!start || zone.empty()) return nullptr;
  return Json::object(
      {{"name", zone}, {"start", (utc_at(*start, zone).utc + start_fold) / kMillisecond}});
}

}  // namespace takt
