string REACHED=reached
string REPLACED=replaced
string CANCELLED=cancelled
string REFUSED=refused

string robot
string outcome
string reason
