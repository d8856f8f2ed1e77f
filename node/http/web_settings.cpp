#include "node/http/web_settings.h"

#include "formats/json.h"
#include "formats/scenario/web_reader.h"
#include "formats/text_file.h"
#include "formats/yaml.h"

namespace takt {

WebSettings stored_web_settings(const NodeDirectory& directory) {
  const std::string path = directory.path() / kWebSettingsFile;
  if (!std::filesystem::exists(path)) return {};
  const DocumentNode root = parse_yaml(decode_text(read_file(path), path), {path, 1});
  // A misspelt key would otherwise leave the page open.
  const Fields checked(root, "the settings of a page", with_web_keys({}));
  return read_web_settings(root);
}

void store_web_settings(const NodeDirectory& directory, const WebSettings& web) {
  // An old file is replaced and not removed, because install.sh removes nothing.
  if (web == WebSettings() && !std::filesystem::exists(directory.path() / kWebSettingsFile)) return;
  directory.write(kWebSettingsFile,
                  Json::block({{"public_origin", Json::string_or_null(web.public_origin)},
                               {"require_token", web.requires_token ? Json(true) : Json()},
                               {"tls_certificate", Json::string_or_null(web.certificate)},
                               {"tls_key", Json::string_or_null(web.private_key)}})
                      .document());
}

std::optional<TlsContext> tls_context_of(const WebSettings& web) {
  if (web.certificate.empty()) return std::nullopt;
  return TlsContext(web.certificate, web.private_key);
}

std::string page_url(const std::string& listen, const WebSettings& web) {
  return (web.certificate.empty() ? "http://" : "https://") + listen + "/";
}

}  // namespace takt
