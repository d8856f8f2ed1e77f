#pragma once

#include <string>

#include "formats/document_node.h"
#include "formats/scenario/product_reader.h"
#include "shop/scenario.h"

// The readers of a scenario file's sections, which `parse_scenario` calls. Each adds to what is
// already in `scenario`, perhaps from a generator, and throws `InputError`. The order of the calls
// matters: a section may refer only to names from the sections that are declared above it here.
namespace takt {

/// The largest deviation that `variation` may give as a number, and the largest share of an
/// operation's time that rework may take. A larger value is probably a percentage without its %
/// sign.
inline constexpr double kMaxShare = 5;

/// Machines are numbered in order of first appearance. If the section `machines` lists all of them,
/// they are numbered in its order. `machines` may be null.
void read_stages(const DocumentNode& stages, const DocumentNode* machines, Scenario& scenario);

/// Reads one order, but leaves its product null. The key `product` must still be present.
Order read_order_without_product(const DocumentNode& node, const Scenario& scenario);
void read_orders(const DocumentNode& node, ProductReader& products, Scenario& scenario);
/// Reads orders from the CSV file or workbook that `node` names, relative to the folder of
/// `scenario_path`. `settings` is the section `spreadsheet`, or null.
void read_order_file(const DocumentNode& node, const DocumentNode* settings,
                     const std::string& scenario_path, ProductReader& products, Scenario& scenario);
void read_arrivals(const DocumentNode& node, Scenario& scenario);

/// Reads the top-level keys `variation`, `rework` and `machines`.
void read_machines(const Fields& file, Scenario& scenario);
void read_setups(const DocumentNode& node, Scenario& scenario);
/// Refuses a machine's `set_up_for` unless an operation has that family, or a setup starts from it.
/// The families of operations are the first ones in the scenario's names.
void check_initial_setups(const DocumentNode& machines, const Scenario& scenario,
                          std::size_t families_of_operations);
void read_transport(const DocumentNode& node, Scenario& scenario);
void read_events(const DocumentNode& node, Scenario& scenario);

void read_policy(const DocumentNode& node, Scenario& scenario);
void read_network(const DocumentNode& node, Scenario& scenario);
void read_database(const DocumentNode& node, Scenario& scenario);
/// The database must have been read.
void read_hosts(const DocumentNode& node, Scenario& scenario);
/// Call this when all sections have been read.
void refuse_endless_work(const Fields& file, const Scenario& scenario);
/// The addresses of all agents as a file writes them: "coordinator", "stage/mill",
/// "machine/mill-1".
std::vector<std::string> agent_addresses(const Names& names);
/// Reads a rule's name, or a map with the name under `name_key` and the parameters beside it. If
/// the map has no name, the result is `base` with those parameters set.
RuleSpec read_rule_spec(const DocumentNode& node, std::string_view name_key, RuleSpec base);

}  // namespace takt
