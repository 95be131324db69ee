// All of libambit: load documents into a Snapshot, then ask it.
#pragma once

#include "ambit/decision.h"
#include "ambit/diagnostic.h"
#include "ambit/explanation.h"
#include "ambit/filter.h"
#include "ambit/limits.h"
#include "ambit/load.h"
#include "ambit/query.h"
#include "ambit/request.h"
#include "ambit/snapshot.h"
#include "ambit/time.h"
#include "ambit/value.h"
