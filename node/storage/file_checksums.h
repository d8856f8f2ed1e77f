#pragma once

#include "node/storage/state_directory.h"

// A person may edit the text files of a state directory, so they cannot contain a checksum.
// Instead, each process records the checksum and the modification time of those that it starts
// with. An edit changes that time, and damage does not.
namespace takt {

/// Throws `InputError` if `shop.json`, or a file of the node directory that is not part of the
/// journal, has changed since it was recorded, although it has the same size and modification time.
void verify_file_checksums(const StateDirectory& state, const NodeDirectory& node_directory);

/// Records those files in the node directory. It needs the lock. It ignores a disk that is full.
void record_file_checksums(const StateDirectory& state, const NodeDirectory& node_directory);

}  // namespace takt
