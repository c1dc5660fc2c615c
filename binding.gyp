{
  "targets": [
    {
      "target_name": "seqlane",
      "sources": [
        "native/binding/addon.cc",
        "native/binding/buffers.cc",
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
    }
  ]
}
