#include "formats/zone.h"

#include <cctz/time_zone.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

cctz::time_zone zone_named(const std::string& name) {
  cctz::time_zone zone;
  cctz::load_time_zone(name, &zone);
  return zone;
}

cctz::seconds whole_seconds(Duration time) {
  return std::chrono::floor<cctz::seconds>(std::chrono::microseconds(time.micros()));
}

std::filesystem::path zone_database() {
  const char* chosen = std::getenv("TZDIR");
  return chosen != nullptr && *chosen != 0 ? chosen : "/usr/share/zoneinfo";
}

bool is_local_zone_name(const std::string& name) {
  return name == "localtime" || name == "posixrules" || name.starts_with("posix/");
}

}  // namespace

bool is_zone(const std::string& name) {
  // cctz would also accept the path of any file, and open it.
  const auto is_allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '_' || c == '-' || c == '+';
  };
  cctz::time_zone zone;
  return !name.empty() && name.front() != '/' && std::ranges::all_of(name, is_allowed) &&
         cctz::load_time_zone(name, &zone);
}

std::vector<std::string> zone_names() {
  const std::filesystem::path table = zone_database() / "zone.tab";
  std::vector<std::string> names;
  if (std::error_code ignored; !std::filesystem::exists(table, ignored)) return names;
  const std::string text = read_file(table);
  for (const std::string_view line : split(text, '\n')) {
    const std::vector<std::string_view> cells = split(line, '\t');
    if (!line.starts_with('#') && cells.size() > 2) names.emplace_back(cells[2]);
  }
  std::ranges::sort(names);
  return names;
}

// The files are compared, because /etc/localtime may be a copy and not a link.
std::string portable_zone_name(const std::string& name) {
  namespace fs = std::filesystem;
  if (!is_local_zone_name(name)) return name;
  const fs::path database = zone_database();
  const std::string rules = read_file(database / name);
  std::string first;
  std::error_code ignored;
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(database, ignored)) {
    if (file.is_symlink(ignored) || file.file_size(ignored) != rules.size()) continue;
    const std::string other = file.path().lexically_relative(database);
    if (is_local_zone_name(other) || read_file(file.path()) != rules) continue;
    if (first.empty() || other < first) first = other;
  }
  return first;
}

Duration wall_clock_at(Duration utc, const std::string& zone) {
  if (zone.empty()) return utc;
  return utc +
         kSecond *
             zone_named(zone).lookup(cctz::time_point<cctz::seconds>(whole_seconds(utc))).offset;
}

ZoneTime utc_at(Duration wall_clock, const std::string& zone) {
  if (zone.empty()) return {wall_clock};
  const std::int64_t seconds = whole_seconds(wall_clock).count();
  const auto found = zone_named(zone).lookup(cctz::civil_second() + seconds);
  return {wall_clock + kSecond * (found.pre.time_since_epoch().count() - seconds),
          found.kind == cctz::time_zone::civil_lookup::UNIQUE};
}

Duration fold_at(Duration utc, const std::string& zone) {
  return utc - utc_at(wall_clock_at(utc, zone), zone).utc;
}

std::vector<ClockChange> clock_changes_after(Duration start, const std::string& zone,
                                             Duration start_fold) {
  constexpr Time kHorizon{kDay * 366 * 50};
  std::vector<ClockChange> changes;
  if (zone.empty()) return changes;
  const cctz::time_zone rules = zone_named(zone);
  const Duration zero = utc_at(start, zone).utc + start_fold;
  cctz::time_zone::civil_transition next;
  Duration was_ahead;
  for (Time at; at < kHorizon;) {
    const Duration utc = zero + at.since_zero();
    const Duration ahead = wall_clock_at(utc, zone) - start - at.since_zero();
    if (std::exchange(was_ahead, ahead) != ahead) changes.push_back({at, ahead});
    const cctz::time_point<cctz::seconds> instant(whole_seconds(utc));
    if (!rules.next_transition(instant, &next)) break;
    at = Time(kSecond * (next.from - cctz::civil_second() - rules.lookup(instant).offset) - zero);
  }
  return changes;
}

}  // namespace takt
