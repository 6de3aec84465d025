/* Where javac might take a call for one of another method. */
#pragma once

#include "vm/runtime/class.h"

/* Whether the class or a supertype has another method of that name that may take as many arguments. */
bool method_has_rival(const Class *class, const Method *method);
