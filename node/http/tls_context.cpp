#include "node/http/tls_context.h"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/ssl.h>

#include <new>
#include <system_error>

#include "shop/input_error.h"

namespace takt {
namespace {

/// Makes the error for the call to OpenSSL that has just failed on `path`.
InputError tls_file_error(const std::string& path, std::string_view what, std::string_view remedy) {
  const auto code = ERR_peek_error();
  ERR_clear_error();
  if (ERR_SYSTEM_ERROR(code)) {
    return {{path},
            fmt::format("the TLS {} cannot be read: {}; check the path, and that the user who runs "
                        "Takt may read it",
                        what, std::generic_category().message(ERR_GET_REASON(code)))};
  }
  const char* reason = ERR_reason_error_string(code);
  return {{path},
          fmt::format("this cannot be used as the TLS {} ({}); {}", what,
                      reason != nullptr ? reason : "no reason is given", remedy)};
}

}  // namespace

TlsContext::TlsContext(const std::string& certificate_file, const std::string& key_file)
    : context_(SSL_CTX_new(TLS_server_method()), SSL_CTX_free) {
  SSL_CTX* context = context_.get();
  if (context == nullptr) throw std::bad_alloc();
  SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  // By default, OpenSSL would ask for the passphrase of a key at the terminal.
  SSL_CTX_set_default_passwd_cb(context, [](char*, int, int, void*) { return -1; });
  ERR_clear_error();
  // The key comes first, so that a certificate which does not fit it is found by the last check.
  if (SSL_CTX_use_PrivateKey_file(context, key_file.c_str(), SSL_FILETYPE_PEM) != 1)
    throw tls_file_error(key_file, "key", "give a private key in PEM format, with no passphrase");
  if (SSL_CTX_use_certificate_chain_file(context, certificate_file.c_str()) != 1) {
    throw tls_file_error(certificate_file, "certificate",
                         "give a certificate in PEM format, with RSA of at least 2048 bits or an "
                         "elliptic curve");
  }
  if (SSL_CTX_check_private_key(context) == 1) return;
  ERR_clear_error();
  throw InputError({key_file},
                   fmt::format("this is not the key of the first certificate in '{}'; give the "
                               "key that the certificate was made for",
                               certificate_file));
}

}  // namespace takt
