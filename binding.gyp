{
  "variables": {
    # 1 links the system's ISA-L and libzstd. With 0 (`node-gyp rebuild -- -Dcodecs=0`) the fallback's codecs run.
    "codecs%": "<!(node -p \"Number(['isa-l/igzip_lib.h', 'zstd.h'].every((name) => fs.existsSync('/usr/include/' + name)))\")",
  },
  "targets": [
    {
      "target_name": "seqlane",
      "sources": [
        "native/binding/addon.cc",
        "native/binding/buffers.cc",
        "native/binding/codecs.cc",
        "native/binding/sequences.cc",
        "native/io/buffered_reader.cc",
        "native/io/file.cc",
        "native/io/read_ahead.cc",
        "native/simd/avx2.cc",
        "native/simd/avx512.cc",
        "native/simd/dispatch.cc",
        "native/simd/neon.cc",
        "native/simd/scalar.cc",
        "native/simd/sse2.cc",
      ],
      "include_dirs": ["native", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-std=c++17", "-Wall", "-Wextra", "-fvisibility=hidden"],
      "conditions": [
        ["codecs==1", {
          "defines": ["SEQLANE_WITH_CODECS"],
          "sources": [
            "native/io/codec/encoders.cc",
            "native/io/codec/gzip_decoder.cc",
            "native/io/codec/transcoder.cc",
            "native/io/codec/zstd_decoder.cc",
          ],
          "libraries": ["-lisal", "-lzstd"],
        }],
      ],
    }
  ]
}
