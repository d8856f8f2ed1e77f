#include "formats/logs/offset_zone.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string_view>

#include "formats/zone.h"
#include "shop/text.h"

namespace takt {
namespace {

/// One well-known zone for each of the usual rules, so that a log from Germany is not put in Ceuta.
constexpr std::string_view kFamiliarZones =
    "Europe/Berlin Europe/London Europe/Athens America/New_York America/Chicago America/Denver "
    "America/Los_Angeles America/Halifax America/Mexico_City America/Sao_Paulo Asia/Kolkata "
    "Australia/Sydney Australia/Adelaide Pacific/Auckland";

/// Keeps the samples on both sides of each change, and one per day between them.
std::vector<OffsetSample> telling_samples(std::vector<OffsetSample> samples) {
  std::ranges::sort(samples, {}, &OffsetSample::utc);
  std::vector<OffsetSample> kept{samples.front()};
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (i + 1 == samples.size() || samples[i].offset != samples[i + 1].offset ||
        samples[i].offset != kept.back().offset || samples[i].utc - kept.back().utc >= kDay)
      kept.push_back(samples[i]);
  }
  return kept;
}

std::optional<std::string> zone_with_offsets(std::vector<OffsetSample> samples) {
  samples = telling_samples(std::move(samples));
  const auto fits = [&](const std::string& zone) {
    return is_zone(zone) && std::ranges::all_of(samples, [&](const OffsetSample& sample) {
             return wall_clock_at(sample.utc, zone) - sample.utc == sample.offset;
           });
  };
  // The sign in these names is the opposite of that in an offset.
  const std::int64_t hours = samples.front().offset.micros() / kHour.micros();
  std::string fixed = hours == 0 ? "UTC" : fmt::format("Etc/GMT{:+}", -hours);
  if (fits(fixed)) return fixed;
  for (const std::string_view zone : split(kFamiliarZones, ' ')) {
    if (fits(std::string(zone))) return std::string(zone);
  }
  for (const std::string& zone : zone_names()) {
    if (fits(zone)) return zone;
  }
  return std::nullopt;
}

}  // namespace

OffsetZone zone_of_offsets(std::vector<OffsetSample> samples) {
  if (const auto zone = zone_with_offsets(samples)) return {*zone, true};
  std::erase_if(samples, [](const OffsetSample& sample) { return sample.offset == Duration(); });
  if (samples.empty()) return {"UTC", true};
  if (const auto zone = zone_with_offsets(samples)) return {*zone};
  std::map<Duration, std::size_t> counts;
  for (const OffsetSample& sample : samples) ++counts[sample.offset];
  const Duration usual =
      std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
  std::erase_if(samples, [&](const OffsetSample& sample) { return sample.offset != usual; });
  return {zone_with_offsets(samples).value_or("UTC")};
}

}  // namespace takt
