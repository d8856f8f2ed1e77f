#pragma once

#include <cstddef>
#include <string>

#include "formats/document_node.h"

namespace takt {

inline constexpr std::size_t kMaxDocumentDepth = 256;
/// The memory that anchors and aliases may take in copies.
inline constexpr std::size_t kMaxAliasedBytes = std::size_t{256} << 20U;

/// Reads one YAML or JSON document from decoded text, with aliases and `<<` merges carried out.
/// If `origin` has no line, as an option has none, no node has one. It throws `InputError`.
DocumentNode parse_yaml(const std::string& text, const SourceLocation& origin);

}  // namespace takt
