// The model file, described in docs/formats.md.
#pragma once

enum { KW_MODEL_FILE_VERSION = 1 };
