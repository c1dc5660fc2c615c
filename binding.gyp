# For node-gyp. The target is in native/addon.gypi, because the published package needs it but must not
# hold this file: package managers would infer an install script from it.
{ "includes": ["native/addon.gypi"] }
