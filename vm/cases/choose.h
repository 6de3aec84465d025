/* Which trials become tests. */
#pragma once

#include "vm/cases/target.h"

/* By method, and then in the order of finding. They pass together in any order, as far as the bench can tell. */
Trials choose_trials(Targets targets, const CasesPlan *plan);
