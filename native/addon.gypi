# The addon, for node-gyp and prebuildify. describe.mjs finds the sources and the codec libraries, for
# CMakeLists.txt too. SEQLANE_CODECS=static|system|none chooses the latter; SEQLANE_WERROR=1 is for CI.
{
  "variables": {
    "variables": { "describe_file": "../scripts/native/describe.mjs" },
    "describe": "node <(describe_file)",
    "codecs": "<!(node <(describe_file) codecs <(target_arch))",
    "codec_prefix": "<!(node <(describe_file) codec-prefix <(target_arch))",
    "werror": "<!(node -p \"Number(process.env.SEQLANE_WERROR === '1')\")",
    "exports_file": "binding/exports.map",
  },
  "targets": [
    {
      "target_name": "seqlane",
      "sources": ["<!@(<(describe) sources core binding)"],
      "include_dirs": [".", "<!(<(describe) node-addon-api)"],
      "defines": ["<!@(<(describe) defines)"],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-std=c++17", "-Wall", "-Wextra", "-fvisibility=hidden"],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
      },
      "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1, "AdditionalOptions": ["/utf-8"] } },
      # The linker runs in build/, hence the "../" before its paths.
      "conditions": [
        ["werror==1", { "cflags_cc": ["-Werror"] }],
        ["OS=='win'", { "defines": ["NOMINMAX", "WIN32_LEAN_AND_MEAN"], "defines!": ["_HAS_EXCEPTIONS=0"] }],
        ["OS=='linux'", {
          "ldflags": ["-Wl,--version-script=../<(exports_file)", "-Wl,-z,noexecstack", "-Wl,--gc-sections"],
        }],
        ["codecs!='none'", {
          "defines": ["SEQLANE_WITH_CODECS"],
          "sources": ["<!@(<(describe) sources codec)"],
          "include_dirs": ["<(codec_prefix)/include"],
        }],
        ["codecs=='system'", { "libraries": ["-L<(codec_prefix)/lib", "<!@(<(describe) libraries -lNAME)"] }],
        ["codecs=='static' and OS!='win'", {
          "libraries": ["<!@(<(describe) libraries <(codec_up)/lib/libNAME.a)"],
        }],
        ["codecs=='static' and OS=='win'", {
          "defines": ["LZMA_API_STATIC"],
          "libraries": ["<!@(<(describe) libraries <(codec_up)/lib/NAME.lib)"],
        }],
      ],
      "variables": { "codec_up": "../<(codec_prefix)" },
    }
  ]
}
