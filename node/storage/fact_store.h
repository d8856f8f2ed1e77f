#pragma once

#include <string>
#include <vector>

#include "agents/protocol/facts.h"
#include "node/storage/journal.h"
#include "node/wire/codec.h"

namespace takt {

/// An agent's facts, as the rows of its journal. Calls throw as the journal's do.
class FactStore {
 public:
  /// The codec must outlive it.
  FactStore(const std::string& path, Address owner, Codec& codec)
      : path_(path), codec_(&codec), journal_(path, owner.text(codec.names())) {}

  std::vector<Fact> load();
  void commit(const std::vector<JournalEntry>& entries);

 private:
  std::string path_;
  Codec* codec_;
  Journal journal_;
};

}  // namespace takt
