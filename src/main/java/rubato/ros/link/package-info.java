/** Each robot's topics. */
package rubato.ros.link;
