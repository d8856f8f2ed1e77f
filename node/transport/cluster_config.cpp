#include "node/transport/cluster_config.h"

#include <fmt/core.h>

#include <fstream>
#include <utility>

#include "formats/json.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml.h"
#include "node/system/event_loop.h"
#include "node/transport/keys.h"
#include "node/transport/listen_address.h"

namespace takt {
namespace {

std::string this_boot_id() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  return id;
}

const std::string& read_public_key(const DocumentNode& node) {
  if (!is_key(node.text())) throw node.bad_value("write a public key, as 40 characters of Z85");
  return node.text();
}

const std::string& read_endpoint(const DocumentNode& node) {
  if (!node.text().starts_with("tcp://")) throw node.bad_value("write tcp://ADDRESS:PORT");
  return read_name(node);
}

ShopClock read_clock(const DocumentNode& node) {
  const Fields fields(node, "the clock",
                      {"speed", "shop_time", "system_time", "boot_id", "boot_time"});
  const auto micros = [&](std::string_view key) {
    return Duration(read_integer(fields[key], 0, kLongestTime.micros()));
  };
  const double speed = read_number(fields["speed"]);
  if (speed == 0) throw fields["speed"].bad_value("write a number above 0");
  return {{speed, {Time(micros("shop_time")), Time(micros("boot_time"))}},
          fields["boot_id"].text(),
          micros("system_time")};
}

Json clock_json(const ShopClock& clock) {
  return Json::block({{"speed", clock.clock_mapping.speed},
                      {"shop_time", clock.clock_mapping.origin.shop.micros()},
                      {"system_time", clock.since_1970.micros()},
                      {"boot_id", clock.boot_id},
                      {"boot_time", clock.clock_mapping.origin.link.micros()}});
}

}  // namespace

ShopClock ShopClock::starting(Time shop, double speed, Duration lead) {
  return {{speed, {shop, link_time() + lead}}, this_boot_id(), SystemClock().now() - Time() + lead};
}

ClockMapping ShopClock::local_mapping(const SystemClock& system_clock) const {
  if (!boot_id.empty() && boot_id == this_boot_id()) return clock_mapping;
  return {clock_mapping.speed,
          {clock_mapping.origin.shop, system_clock.link_time_at(Time(since_1970))}};
}

ClusterConfig ClusterConfig::read(const std::string& path) {
  const DocumentNode root = parse_yaml(decode_text(read_file(path), path), {path, 1});
  if (const DocumentNode* format = root.is_map() ? root.find("format") : nullptr) {
    if (read_integer(*format, 1) > kClusterConfigFormat)
      throw format->bad_value("this needs a newer Takt");
  }
  const Fields fields(root, "a shop",
                      {"format", "name", "time_unit", "start", "time_zone", "clock", "desk",
                       "dashboard", "parties"});
  const Fields desk(fields["desk"], "the desk", {"endpoint", "clients"});
  ClusterConfig cluster{.name = fields["name"].text(),
                        .unit = static_cast<TimeUnit>(
                            read_word(fields["time_unit"], {"second", "minute", "hour", "day"})),
                        .clock = read_clock(fields["clock"]),
                        .desk = read_endpoint(desk["endpoint"])};
  if (const DocumentNode* zone = fields.find("time_zone")) cluster.time_zone = read_zone(*zone);
  if (const DocumentNode* start = fields.find("start")) {
    Scenario calendar{.time_zone = cluster.time_zone};
    read_start(*start, calendar);
    cluster.start = calendar.start;
    cluster.start_fold = calendar.start_fold;
  }
  if (const DocumentNode* dashboard = fields.find("dashboard")) {
    cluster.dashboard = dashboard->text();
    read_listen_address(cluster.dashboard, dashboard->location);
  }
  for (const DocumentNode& client : desk["clients"].items())
    cluster.clients.push_back(read_public_key(client));
  for (const DocumentNode& entry : fields["parties"].entries()) {
    const Fields peer(entry, "a peer", {"endpoint", "key"});
    cluster.peers[entry.key] = {read_endpoint(peer["endpoint"]), read_public_key(peer["key"])};
  }
  if (!cluster.peers.contains("coordinator"))
    throw fields["parties"].error("'parties' does not list the coordinator");
  return cluster;
}

std::string ClusterConfig::json() const {
  Json::Members listed;
  for (const auto& [address, peer] : peers) {
    listed.emplace_back(address, Json::object({{"endpoint", peer.endpoint}, {"key", peer.key}}));
  }
  return Json::block(
             {{"format", kClusterConfigFormat},
              {"name", name},
              {"time_unit", name_of(unit)},
              {"start",
               start ? Json(format_start(
                           {.start = start, .time_zone = time_zone, .start_fold = start_fold}))
                     : nullptr},
              {"time_zone", Json::string_or_null(time_zone)},
              {"clock", clock_json(clock)},
              {"desk", Json::block({{"endpoint", desk}, {"clients", Json::array(clients)}})},
              {"dashboard", Json::string_or_null(dashboard)},
              {"parties", Json::block(listed)}})
      .document();
}

void ClusterConfig::read_standbys(const std::string& path) {
  const DocumentNode root = parse_yaml(decode_text(read_file(path), path), {path, 1});
  for (const DocumentNode& entry : root.entries()) {
    const Fields fields(entry, "a standby", {"host", "main_host", "endpoint", "desk", "dashboard"});
    // An installation replaces one file at a time, so this one may be ahead of shop.json.
    if (!peers.contains(entry.key)) continue;
    Standby& standby =
        standbys[entry.key] = {read_name(fields["host"]), read_name(fields["main_host"]),
                               read_endpoint(fields["endpoint"])};
    if (entry.key != "coordinator") continue;
    standby.desk = read_endpoint(fields["desk"]);
    standby.dashboard = fields["dashboard"].text();
    read_listen_address(standby.dashboard, fields["dashboard"].location);
  }
}

std::string ClusterConfig::standbys_json() const {
  Json::Members listed;
  for (const auto& [address, standby] : standbys) {
    listed.emplace_back(address,
                        Json::object({{"host", standby.host},
                                      {"main_host", standby.main_host},
                                      {"endpoint", standby.endpoint},
                                      {"desk", Json::string_or_null(standby.desk)},
                                      {"dashboard", Json::string_or_null(standby.dashboard)}}));
  }
  return Json::block(listed).document();
}

void ClusterConfig::swap_with_standby(const std::string& address) {
  Standby& standby = standbys.at(address);
  std::swap(standby.host, standby.main_host);
  std::swap(standby.endpoint, peers.at(address).endpoint);
  if (address != "coordinator") return;
  std::swap(standby.desk, desk);
  std::swap(standby.dashboard, dashboard);
}

}  // namespace takt
