#include <algorithm>

#include "formats/scenario/sections.h"
#include "formats/values.h"

namespace takt {
namespace {

void read_quality(const Fields& fields, const Scenario& scenario, LinkQuality& quality) {
  if (const DocumentNode* delay = fields.find("delay")) quality.delay = read_time(*delay, scenario);
  if (const DocumentNode* jitter = fields.find("jitter"))
    quality.jitter = read_time(*jitter, scenario);
  if (const DocumentNode* loss = fields.find("loss")) {
    quality.loss = read_chance(*loss);
    if (quality.loss == 1) throw loss->bad_value("write a number below 1");
  }
}

std::string read_link_end(const DocumentNode* node, const Scenario& scenario) {
  if (node == nullptr) return "";
  std::vector<std::string> ends = agent_addresses(scenario.names);
  ends.insert(ends.end(), {"stages", "machines"});
  if (std::ranges::count(ends, node->text()) > 0) return node->text();
  throw unknown_name(node->location, "agent", node->value, ends);
}

void read_link(const DocumentNode& node, Scenario& scenario) {
  const Fields fields(node, "a link", {"between", "from", "to", "delay", "jitter", "loss"});
  Network& network = scenario.network;
  LinkQuality quality{network.delay, network.jitter, network.loss};
  read_quality(fields, scenario, quality);
  const DocumentNode* from = fields.find("from");
  const DocumentNode* to = fields.find("to");
  const DocumentNode* between = fields.find("between");
  if ((between == nullptr) == (from == nullptr && to == nullptr)) {
    throw node.error("a link needs either 'between', or 'from' or 'to' for one direction");
  }
  if (between != nullptr) {
    const std::span<const DocumentNode> ends = between->items();
    if (ends.empty() || ends.size() > 2) throw between->error("'between' takes one end, or two");
    from = &ends.front();
    to = ends.size() == 2 ? &ends.back() : nullptr;
    network.links.push_back({quality, read_link_end(to, scenario), read_link_end(from, scenario)});
  }
  network.links.push_back({quality, read_link_end(from, scenario), read_link_end(to, scenario)});
}

}  // namespace

std::vector<std::string> agent_addresses(const Names& names) {
  std::vector<std::string> all{"coordinator"};
  for (const std::string& stage : names.stages.all()) all.push_back("stage/" + stage);
  for (const std::string& machine : names.machines.all()) all.push_back("machine/" + machine);
  return all;
}

void read_network(const DocumentNode& node, Scenario& scenario) {
  const Fields fields(node, "the network", {"delay", "jitter", "loss", "links", "heartbeat"});
  read_quality(fields, scenario, scenario.network);
  if (const DocumentNode* links = fields.find("links")) {
    for (const DocumentNode& link : links->items()) read_link(link, scenario);
  }
  if (const DocumentNode* heartbeat = fields.find("heartbeat")) {
    const Duration interval = scenario.network.heartbeat = read_time(*heartbeat, scenario);
    if (interval < kMillisecond * 10 || interval > kMinute) {
      throw heartbeat->bad_value("write a time from 10ms to 60s");
    }
  }
}

}  // namespace takt
