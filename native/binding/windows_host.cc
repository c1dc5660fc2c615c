// A DLL must name the file that each import comes from, but Node-API is in node.exe, bun.exe, deno.exe or a
// renamed copy. node-gyp solves that with MSVC's delay loading. A cross-compiled addon defines the table of
// imports itself, and fills it from the running program as it loads.
#ifdef SEQLANE_IMPORTS_BY_HAND
#include <windows.h>

#define EACH(name) FARPROC __imp_##name;
extern "C" {
#include "node_api_names.h"
}
#undef EACH

[[gnu::constructor]] static void importNodeApi() {
  HMODULE host = GetModuleHandleW(L"libnode.dll");
  if (!host) host = GetModuleHandleW(nullptr);
#define EACH(name) __imp_##name = GetProcAddress(host, #name);
#include "node_api_names.h"
#undef EACH
}
#endif
