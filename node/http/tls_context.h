#pragma once

#include <memory>
#include <string>

struct ssl_ctx_st;  // NOLINT(readability-identifier-naming): the library names it

namespace takt {

/// A server's certificate and key, with its settings for TLS. Copies share them.
class TlsContext {
 public:
  /// Reads two PEM files, which may be the same one. Any intermediate certificates follow the
  /// server's own. It throws `InputError`, with a remedy, if the files cannot be used.
  TlsContext(const std::string& certificate_file, const std::string& key_file);

  ssl_ctx_st* openssl() const { return context_.get(); }

 private:
  std::shared_ptr<ssl_ctx_st> context_;
};

}  // namespace takt
