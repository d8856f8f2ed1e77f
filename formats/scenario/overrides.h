#pragma once

#include "formats/document_node.h"
#include "formats/scenario/load.h"

// Applies options such as `--set network.delay=5ms` to a document before it is read.
namespace takt {

/// Sets the override's value at its key in `document`, and creates any maps that are missing above
/// it. A number in the key selects an item of a list, counted from 0. A name that contains a dot
/// must be in double quotes. It throws `InputError`.
void apply_override(const Override& setting, DocumentNode& document);

}  // namespace takt
