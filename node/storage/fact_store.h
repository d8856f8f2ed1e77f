#pragma once

#include <string>
#include <vector>

#include "agents/protocol/facts.h"
#include "node/storage/archive_tables.h"
#include "node/storage/journal.h"
#include "node/wire/codec.h"

namespace takt {

/// Stores an agent's facts as the rows of its `Journal`. One thread at a time may use it. Calls
/// throw what the journal throws.
class FactStore {
 public:
  /// Opens the existing journal of `owner`. The codec must outlive the store.
  FactStore(const std::string& path, Address owner, Codec& codec)
      : path_(path), codec_(&codec), journal_(path, owner.text(codec.names())) {
    if (owner == Address::coordinator()) archive_.emplace(journal_.database(), codec);
  }

  /// Only the coordinator has one.
  ArchiveReader* archive() { return archive_ ? &*archive_ : nullptr; }

  /// It throws `InputError` if a row cannot be decoded.
  std::vector<Fact> load();
  /// Applies all the entries or none. If several have the same key, the last one counts. It throws
  /// `WireError` if a fact cannot be encoded.
  void commit(const std::vector<JournalEntry>& entries);

 private:
  std::string path_;
  Codec* codec_;
  Journal journal_;
  std::optional<ArchiveTables> archive_;
};

}  // namespace takt
