#include "formats/scenario/load.h"

#include <fmt/core.h>

#include <charconv>
#include <filesystem>

#include "formats/benchmarks/benchmark.h"
#include "formats/scenario/closures.h"
#include "formats/scenario/overrides.h"
#include "formats/scenario/sections.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Removes the overrides that say how to read a benchmark file, as they are not keys of a scenario,
/// and returns them as a map.
DocumentNode take_benchmark_settings(std::vector<Override>& overrides) {
  const auto is_for_reader = [](const Override& setting) {
    return setting.key == "instance" || setting.key == "layout";
  };
  DocumentNode settings{DocumentNode::Kind::map};
  for (const Override& setting : overrides) {
    if (is_for_reader(setting)) apply_override(setting, settings);
  }
  std::erase_if(overrides, is_for_reader);
  return settings;
}

DocumentNode parse_document(const std::string& text, const std::string& path,
                            std::vector<Override>& overrides, std::vector<std::string>& notes) {
  const DocumentNode settings = take_benchmark_settings(overrides);
  if (is_benchmark(text)) return parse_benchmark(text, path, settings, notes);
  DocumentNode document = parse_yaml(text, {path, 1});
  if (!document.is_map()) {
    throw document.error(
        fmt::format("{}; a scenario has 'stages', 'products' and 'orders', and a benchmark "
                    "instance starts with "
                    "its numbers of jobs and machines",
                    document.is_nothing() ? "the file is empty" : "this is not a shop"));
  }
  if (settings.children.empty()) return document;
  const DocumentNode& setting = settings.children.front();
  throw setting.error(fmt::format("'{}' is only for a benchmark instance; remove it", setting.key));
}

/// This must be the first check, because a newer format may have keys that this version would
/// refuse.
void check_format(const DocumentNode& document) {
  const DocumentNode* format = document.find("format");
  if (format == nullptr || parse_integer(format->text()) == kScenarioFormat) return;
  if (parse_number(format->value) > kScenarioFormat) {
    throw format->error(
        fmt::format("this file is in format {}, and this version of Takt reads "
                    "format {}; upgrade Takt",
                    format->value, kScenarioFormat));
  }
  throw format->bad_value(fmt::format("write {}", kScenarioFormat));
}

std::uint64_t read_seed(const DocumentNode& node) {
  const std::string& text = node.text();
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error == std::errc() && end == text.data() + text.size()) return seed;
  throw node.bad_value(fmt::format("write a whole number from 0 to {}", UINT64_MAX));
}

/// Reads the keys that every other section, and a generator, may depend on.
Scenario read_general_settings(const Fields& file, const std::string& path) {
  Scenario scenario;
  scenario.name = std::filesystem::path(path).stem();
  if (!is_name(scenario.name)) scenario.name = "shop";
  if (const DocumentNode* name = file.find("name")) scenario.name = read_name(*name);
  if (const DocumentNode* unit = file.find("time_unit")) {
    scenario.unit = static_cast<TimeUnit>(read_word(*unit, {"second", "minute", "hour", "day"}));
  }
  if (const DocumentNode* zone = file.find("time_zone")) scenario.time_zone = read_zone(*zone);
  if (const DocumentNode* order = file.find("date_order"))
    scenario.date_order = read_date_order(*order);
  if (const DocumentNode* start = file.find("start")) read_start(*start, scenario);
  if (const DocumentNode* seed = file.find("seed")) scenario.seed = read_seed(*seed);
  return scenario;
}

void generate_shop(const Fields& file, const Generate& generate, Scenario& scenario) {
  for (const std::string_view key : {"stages", "products", "orders", "arrivals"}) {
    if (const DocumentNode* clash = file.find(key)) {
      throw clash->error(fmt::format("'generate' makes the whole shop; remove it or '{}'", key));
    }
  }
  const DocumentNode& node = file["generate"];
  const RuleSpec shop = read_rule_spec(node, "shop", {});
  if (shop.name.empty()) throw node.error("'generate' needs 'shop'; add a generator's name");
  if (!generate) throw node.error("shops cannot be generated here; write the shop out");
  generate(shop, scenario);
}

void read_shop(const Fields& file, const std::string& path, Scenario& scenario) {
  read_stages(file["stages"], file.find("machines"), scenario);
  ProductReader products(file.find("products"), scenario);
  if (const DocumentNode* arrivals = file.find("arrivals")) {
    if (file.find("orders") != nullptr) {
      throw arrivals->error("'arrivals' draws orders in place of 'orders'; remove one of them");
    }
    read_arrivals(*arrivals, scenario);
  } else if (const DocumentNode& orders = file["orders"]; orders.is_scalar()) {
    read_order_file(orders, file.find("spreadsheet"), path, products, scenario);
  } else {
    read_orders(orders, products, scenario);
  }
}

void read_plant_only(const Fields& file, Scenario& scenario) {
  read_stages(file["stages"], file.find("machines"), scenario);
  const ProductReader products(file.find("products"), scenario);
  const DocumentNode* setups = file.find("setups");
  if (setups == nullptr) return;
  for (const DocumentNode& row : setups->items()) {
    for (const std::string_view key : {"from", "to"}) {
      if (const DocumentNode* family = row.find(key))
        scenario.names.families.intern(read_name(*family));
    }
  }
}

Duration read_retention(const DocumentNode& node, const Scenario& scenario) {
  const Duration retention = read_time(node, scenario);
  if (retention >= kHour) return retention;
  throw node.bad_value("write a length of at least one hour, with its unit, as 730d");
}

OrderRange read_order_range(const DocumentNode& node) {
  const std::span<const DocumentNode> ends = node.items();
  if (ends.size() != 2) throw node.error("write the first order and the last, as [101, 200]");
  const std::int64_t first = read_integer(ends.front(), 1);
  return {first, read_integer(ends.back(), first)};
}

/// Reads the keys that apply both to a written shop and to a generated one.
void read_conditions(const Fields& file, Scenario& scenario) {
  const std::size_t families_of_operations = scenario.names.families.size();
  read_machines(file, scenario);
  if (const DocumentNode* node = file.find("holidays"))
    scenario.plant.holidays = read_holidays(*node, scenario);
  scenario.plant.apply_closures();
  if (const DocumentNode* node = file.find("setups")) read_setups(*node, scenario);
  if (const DocumentNode* node = file.find("machines"))
    check_initial_setups(*node, scenario, families_of_operations);
  if (const DocumentNode* node = file.find("setup_ahead"))
    scenario.plant.setup_ahead = read_flag(*node);
  if (const DocumentNode* node = file.find("transport")) read_transport(*node, scenario);
  if (const DocumentNode* node = file.find("events")) read_events(*node, scenario);
  if (const DocumentNode* node = file.find("policy")) read_policy(*node, scenario);
  if (const DocumentNode* node = file.find("network")) read_network(*node, scenario);
  if (const DocumentNode* node = file.find("database")) read_database(*node, scenario);
  if (const DocumentNode* node = file.find("hosts")) read_hosts(*node, scenario);
  if (const DocumentNode* node = file.find("retention"))
    scenario.retention = read_retention(*node, scenario);
  if (const DocumentNode* node = file.find("warm_up"))
    scenario.warm_up = read_instant(*node, scenario);
  if (const DocumentNode* node = file.find("measured_orders"))
    scenario.measured_orders = read_order_range(*node);
  if (const DocumentNode* node = file.find("until")) {
    scenario.until = read_instant(*node, scenario);
    if (scenario.until <= scenario.warm_up) {
      throw node->bad_value(fmt::format("write a time after the warm-up, which ends at {}",
                                        format_time(scenario.warm_up, scenario.unit)));
    }
  }
}

void salt_setups(Scenario& scenario) {
  const Names& names = scenario.names;
  for (SetupRule& rule : scenario.plant.setups) {
    rule.salt = Random(scenario.seed)
                    .of("setups")
                    .of(rule.stage ? names.stages[rule.stage] : "")
                    .of(rule.machine ? names.machines[rule.machine] : "")
                    .bits();
  }
}

}  // namespace

Scenario load_scenario(const std::string& path, const LoadOptions& options) {
  return parse_scenario(read_file(path), path, options);
}

Scenario parse_scenario(std::string_view bytes, const std::string& path,
                        const LoadOptions& options) {
  const std::string text = decode_text(bytes, path);
  std::vector<Override> overrides = options.overrides;
  std::vector<std::string> notes;
  DocumentNode document = parse_document(text, path, overrides, notes);
  for (const Override& setting : overrides) apply_override(setting, document);
  check_format(document);
  const Fields file(document, "the scenario",
                    {"format",      "name",      "time_unit",       "start",     "seed",
                     "stages",      "products",  "orders",          "arrivals",  "generate",
                     "machines",    "variation", "rework",          "setups",    "setup_ahead",
                     "transport",   "events",    "policy",          "network",   "warm_up",
                     "until",       "hosts",     "measured_orders", "time_zone", "date_order",
                     "spreadsheet", "holidays",  "retention",       "database"});
  Scenario scenario = read_general_settings(file, path);
  scenario.notes = std::move(notes);
  scenario.files = {path};
  if (file.find("generate") != nullptr) {
    generate_shop(file, options.generate, scenario);
  } else if (options.is_plant_only) {
    read_plant_only(file, scenario);
  } else {
    read_shop(file, path, scenario);
  }
  read_conditions(file, scenario);
  refuse_endless_work(file, scenario);
  salt_setups(scenario);
  return scenario;
}

}  // namespace takt
