#include "study/scenario_document.h"

#include "formats/benchmarks/benchmark.h"
#include "formats/scenario/overrides.h"
#include "formats/text_file.h"
#include "formats/yaml.h"

namespace takt {

DocumentNode scenario_document(const std::string& bytes, const std::string& path,
                               const std::vector<Override>& overrides) {
  const std::string text = decode_text(bytes, path);
  if (is_benchmark(text)) return {};
  DocumentNode document = parse_yaml(text, {path, 1});
  for (const Override& change : overrides) apply_override(change, document);
  return document;
}

}  // namespace takt
