#pragma once

#include "node/storage/state_directory.h"
#include "node/system/event_loop.h"

// A person may edit the text files of a state directory, so they cannot contain a checksum.
// Instead, each process records the checksum and the modification time of its files. An edit
// changes that time, and damage does not.
namespace takt {

/// Throws `InputError` if `shop.json`, or a file of the node directory that is not part of the
/// journal, has changed since it was recorded, although it has the same size and modification time.
void verify_file_checksums(const StateDirectory& state, const NodeDirectory& node_directory);

/// Records those files in the node directory. A file keeps its checksum until it is edited. It
/// needs the lock, and ignores a disk that is full.
void record_file_checksums(const StateDirectory& state, const NodeDirectory& node_directory);
/// Does that every few seconds, for the files that are replaced while the process runs.
void keep_file_checksums_recorded(EventLoop& loop, const NodeDirectory& node_directory);

}  // namespace takt
