Route #1: 2
Route #2: 3
Route #3: 4
Cost 32
Vehicle types: 1 2 2
Vehicle numbers: 1 1 1
Format version: 1
