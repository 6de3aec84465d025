#include "vm/natives/natives.h"

const NativeClass nio_natives[] = {{0}};
