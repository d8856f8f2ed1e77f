#pragma once

#include "formats/document_node.h"
#include "shop/scenario.h"

// Reads the route of one part.
namespace takt {

/// The limit on how deeply `one_of` and `any_order` may be nested.
inline constexpr int kMaxBranchDepth = 16;

/// Fills in the route and operations of `part`, and adds their families to `scenario`. It throws
/// `InputError`.
void read_route(const DocumentNode& node, Scenario& scenario, Part& part);

/// Returns a reference to `name`, which names a part or an operation. It throws `InputError` if the
/// name contains a slash, because outputs use that to join the names of parts and operations.
const std::string& without_slash(const std::string& name, const SourceLocation& location);

}  // namespace takt
