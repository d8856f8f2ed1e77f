#pragma once

#include "formats/document_node.h"
#include "shop/scenario.h"

namespace takt {

/// How deep `one_of` and `any_order` may nest.
inline constexpr int kMaxBranchDepth = 16;

/// Fills in the route and operations of `part`, and adds their families to `scenario`. It throws
/// `InputError`.
void read_route(const DocumentNode& node, Scenario& scenario, Part& part);

/// Returns `name`, of a part or an operation, unless it holds the slash that joins those in
/// outputs.
const std::string& without_slash(const std::string& name, const SourceLocation& location);

}  // namespace takt
