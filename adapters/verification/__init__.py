"""Works out every published figure again, with pandapower and with code that the engine does not share."""
