#pragma once

#include <zip.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "shop/text.h"

namespace takt {

/// Checksums would stop nearly every change to a real workbook, so the members come bare, between
/// form feeds.
inline std::string zipped(std::string_view members) {
  constexpr auto kNames = std::to_array<const char*>(
      {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/s.xml", "xl/styles.xml",
       "xl/sharedStrings.xml", "_rels/.rels", "content.xml"});
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  const std::vector<std::string_view> texts = split(members, '\f');
  for (std::size_t i = 0; i < std::min(texts.size(), kNames.size()); ++i) {
    zip_file_add(archive, kNames.at(i),
                 zip_source_buffer(archive, texts[i].data(), texts[i].size(), 0), 0);
    zip_set_file_compression(archive, i, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string bytes(members.size() + 4096, '\0');
  zip_source_open(buffer);
  bytes.resize(zip_source_read(buffer, bytes.data(), bytes.size()));
  zip_source_free(buffer);
  return bytes;
}

}  // namespace takt
