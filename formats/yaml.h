#pragma once

#include <cstddef>
#include <string>

#include "formats/document_node.h"

// Parses YAML and JSON. Its limits keep a small file from using up the stack or the memory.
namespace takt {

inline constexpr std::size_t kMaxDocumentDepth = 256;
/// The limit on the memory for the copies that anchors and aliases make.
inline constexpr std::size_t kMaxAliasedBytes = std::size_t{256} << 20U;

/// Parses one YAML or JSON document from decoded text, and expands aliases and `<<` merges. Empty
/// text gives a node of kind `nothing`. It throws `InputError`.
///
/// `origin` is the location of the first line. If it has no line number, as for an option, the
/// nodes have none either.
DocumentNode parse_yaml(const std::string& text, const SourceLocation& origin);

}  // namespace takt
