#pragma once

#include <string>

#include "formats/document_node.h"
#include "formats/scenario/product_reader.h"
#include "shop/scenario.h"

// Readers of a scenario file's sections. Each adds to `scenario`, on top of what a generator put
// there, and throws `InputError`. A section may name only what those above it here have made.
namespace takt {

/// The largest deviation that `variation` may give as a number, and the largest share of an
/// operation's time that rework may take. A larger one is most likely a percentage with no sign.
inline constexpr double kLargestShare = 5;

/// Machines are numbered as they appear, or as `machines` lists them if it lists them all.
void read_stages(const DocumentNode& stages, const DocumentNode* machines, Scenario& scenario);

/// All of one order but its product, which must be there.
Order read_order_without_product(const DocumentNode& node, const Scenario& scenario);
void read_orders(const DocumentNode& node, ProductReader& products, Scenario& scenario);
/// From the CSV file or workbook that `node` names, beside the scenario at `scenario_path`.
void read_order_file(const DocumentNode& node, const DocumentNode* settings,
                     const std::string& scenario_path, ProductReader& products, Scenario& scenario);
void read_arrivals(const DocumentNode& node, Scenario& scenario);

/// `variation`, `rework` and `machines`, of the whole file.
void read_machines(const Fields& file, Scenario& scenario);
void read_setups(const DocumentNode& node, Scenario& scenario);
void read_transport(const DocumentNode& node, Scenario& scenario);
void read_events(const DocumentNode& node, Scenario& scenario);

void read_policy(const DocumentNode& node, Scenario& scenario);
void read_network(const DocumentNode& node, Scenario& scenario);
void read_hosts(const DocumentNode& node, Scenario& scenario);
/// As the file names agents: "coordinator", "stage/mill", "machine/mill-1".
std::vector<std::string> agent_addresses(const Names& names);
/// A name, or a map with the name under `name_key` and parameters beside it. With no name, the
/// parameters are set on `base`.
RuleSpec read_rule_spec(const DocumentNode& node, std::string_view name_key, RuleSpec base);

}  // namespace takt
