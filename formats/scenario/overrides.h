#pragma once

#include "formats/document_node.h"
#include "formats/scenario/load.h"

namespace takt {

/// Puts the override's value at its key in `document`, making any maps on the way. A number in the
/// key picks a list's item, from 0, and a name that holds a dot goes in double quotes. It throws
/// `InputError`.
void apply_override(const Override& setting, DocumentNode& document);

}  // namespace takt
